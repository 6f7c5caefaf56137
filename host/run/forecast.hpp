// Rough costs, for sharing out work and for telling users what to expect. They never affect
// results.
#pragma once

#include <vector>

#include "store/inventory.hpp"

namespace eastsim {

struct Forecast {
  double seconds = 0;
  double memory = 0;
  double disk = 0;        ///< In bytes, counting saved spins as if they did not compress.
  double table_disk = 0;  ///< The part of `disk` that tables take.
  double flips_disk = 0;  ///< The part of `disk` that logs of flips take.
  /// What checkpoints take on top of `disk`, for as long as replicas are under way.
  double checkpoint_disk = 0;
  /// One row for each point. Its last columns are the engines' options, with the largest value that
  /// any stage of the point has.
  Table table = {"plan",
                 {"point", "replicas", "samples", "end", "events", "core_seconds", "engine"}};
};

/// The cost of computing the missing replicas, and then of making the tables from all replicas.
Forecast forecast(const Plan& plan, const std::vector<Point>& points,
                  const std::vector<MissingReplicas>& missing, unsigned threads,
                  const RunOptions& options);

}  // namespace eastsim
