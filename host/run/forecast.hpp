// Rough costs, for sharing out work and for telling users what to expect. They never affect
// results.
#pragma once

#include <vector>

#include "store/inventory.hpp"

namespace eastsim {

struct Forecast {
  double seconds = 0;
  double memory = 0;
  double disk = 0;        ///< with saved spins as if they did not compress
  double table_disk = 0;  ///< the part of that which is tables
  /// A row for each point. The last columns are the engines' options, at their greatest.
  Table table = {"plan",
                 {"point", "replicas", "samples", "end", "events", "core_seconds", "engine"}};
};

/// Of the missing replicas, and then of the tables of all.
Forecast forecast(const Plan& plan, const std::vector<Point>& points,
                  const std::vector<MissingReplicas>& missing, unsigned threads,
                  const RunOptions& options);

}  // namespace eastsim
