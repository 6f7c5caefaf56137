// Runs the workers of all ranks on the replicas that a folder lacks. That takes one round, unless a
// GPU gives wrong results. Then every replica that it has had is discarded, and another round
// computes them again.
#pragma once

#include "run/schedule/batch.hpp"
#include "run/schedule/cluster/cluster.hpp"
#include "run/schedule/hardware.hpp"
#include "run/schedule/worker.hpp"
#include "store/inventory.hpp"

namespace eastsim {

/// Only the first rank's shares, is_complete and work are meaningful.
struct WorkOutcome {
  Table shares;  ///< The workers' shares of the last round.
  bool is_complete;
  std::vector<PointFailure> failures;  ///< The points that failed on this rank.
  WorkDone done = {};                  ///< The work of the last round.
};

/// All ranks must call it. The first rank calls `find` before each round, to learn what is missing.
WorkOutcome work_in_rounds(const RunContext& context,
                           const std::function<std::vector<MissingReplicas>()>& find,
                           Hardware hardware, const RunOptions& options, Cluster& cluster,
                           Clock::time_point start);

}  // namespace eastsim
