// Sets the workers of all ranks on the replicas that a folder lacks. That takes one round, unless a
// GPU gives wrong results: then all that it had is discarded, and another round does it again.
#pragma once

#include "run/schedule/batch.hpp"
#include "run/schedule/hardware.hpp"
#include "store/inventory.hpp"

namespace eastsim {

/// Only the first rank's mean anything.
struct WorkOutcome {
  Table shares;  ///< of the last round
  bool is_complete;
};

/// All ranks call it, and the first calls `find` before each round.
WorkOutcome work_in_rounds(const RunContext& context,
                           const std::function<std::vector<MissingReplicas>()>& find,
                           Hardware hardware, const RunOptions& options, Cluster& cluster,
                           Clock::time_point start);

}  // namespace eastsim
