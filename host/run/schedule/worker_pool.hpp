// The workers of one process, on their threads.
#pragma once

#include "run/schedule/dispatcher.hpp"
#include "run/schedule/hardware.hpp"
#include "run/schedule/worker.hpp"

namespace eastsim {

struct WorkerAssignment {
  const Hardware& hardware;
  std::uint32_t first_worker;  ///< among the places of all ranks
  Cluster& cluster;
  Dispatcher* dispatcher;  ///< only on the first rank
};

/// Returns when the work is done or stopped. Meanwhile the calling thread finds work for those that
/// rest, and on the first rank answers the others and reports progress.
void run_workers(const RunContext& context, const WorkerAssignment& assignment,
                 const RunOptions& options, Clock::time_point start);

}  // namespace eastsim
