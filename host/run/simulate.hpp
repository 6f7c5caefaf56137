// Runs a simulation on a cluster, or previews it for --dry-run. All ranks must make the same call.
#pragma once

#include <string>

#include "run/forecast.hpp"
#include "run/schedule/cluster/cluster.hpp"

namespace eastsim {

struct Preview {
  std::string heading;
  std::string estimate;
  Table points;
  Table shown;  ///< The same table for a person to read, who may have given temperatures.
};

/// Writes nothing, and needs no folder.
Preview preview(const Request& request, const RunOptions& options, Cluster& cluster);

Result simulate(const Request& request, const RunOptions& options, Cluster& cluster);

}  // namespace eastsim
