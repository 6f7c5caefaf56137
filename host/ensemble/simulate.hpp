// What simulate() would do, for --dry-run.
#pragma once

#include <string>

#include "ensemble/forecast.hpp"

namespace eastsim {

struct Preview {
  std::string heading;
  std::string estimate;
  Table points;
};

/// Writes nothing, and needs no folder.
Preview preview(const Request& request, const RunOptions& options);

}  // namespace eastsim
