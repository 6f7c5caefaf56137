// What a simulation would do, for --dry-run. All ranks must make the same call.
#pragma once

#include <string>

#include "eastsim/eastsim.hpp"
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

}  // namespace eastsim
