// What is done and what is missing in a run folder. It only reads, so it works during a run.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "eastsim/table.hpp"
#include "plan/plan.hpp"

namespace eastsim {

struct Status {
  Plan plan;
  /// point, seed, replicas, done, missing, checkpointed and the first missing ranges.
  Table points;
  std::vector<std::string> damage = {};
  bool running = false;
  bool checksums_read = false;  ///< a large run has only its files' lengths checked
};

Status status_of(const std::filesystem::path& run);

}  // namespace eastsim
