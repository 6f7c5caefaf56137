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
  /// One row for each point and seed, with the numbers of replicas that are done, missing and in
  /// checkpoints, and the first few missing ranges.
  Table points;
  std::vector<std::string> damage = {};
  bool running = false;
  /// It is false for a large run, of which only the lengths of files are checked.
  bool checksums_read = false;
};

Status status_of(const std::filesystem::path& run);

}  // namespace eastsim
