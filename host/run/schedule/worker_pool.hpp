// The workers of one process, on their threads.
#pragma once

#include "run/schedule/cluster/cluster.hpp"
#include "run/schedule/dispatcher.hpp"
#include "run/schedule/hardware.hpp"
#include "run/schedule/worker.hpp"

namespace eastsim {

struct WorkerAssignment {
  Hardware& hardware;  ///< GPUs that are found in mid-run are added to it.
  /// The number of this rank's first worker, among the workers of all ranks.
  std::uint32_t first_worker;
  Cluster& cluster;
  Dispatcher* dispatcher;  ///< It is null on every rank but the first.
};

/// Returns when the work is done or stopped. Meanwhile the calling thread finds work for idle
/// workers. On the first rank it also answers the other ranks and reports progress.
/// The result has the points that failed on this rank.
std::vector<PointFailure> run_workers(const RunContext& context, const WorkerAssignment& assignment,
                                      const RunOptions& options, Clock::time_point start);

}  // namespace eastsim
