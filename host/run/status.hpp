// What is done and what is missing in a run folder. It only reads, so it works during a run.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "eastsim/table.hpp"

namespace eastsim {

struct Status {
  std::string heading;  ///< The command, and the engine or the model.
  /// For a simulation, one row for each point and seed, with the numbers of replicas that are done,
  /// missing and in checkpoints, and the first few missing ranges. For `theory activity`, one row
  /// for each eps and size, with such numbers of points.
  Table points;
  /// The same table for a person to read, who may have given temperatures.
  Table shown = {};
  /// A sentence that says how much is done, and what computes the rest.
  std::string verdict = {};
  std::string timing =
      {};  ///< A sentence on the time, the events and the flips so far, if they are known.
  std::vector<std::string> damage = {};
  /// It is false for a large run, of which only the lengths of files are checked.
  bool checksums_read = true;
};

Status status_of(const std::filesystem::path& run);

}  // namespace eastsim
