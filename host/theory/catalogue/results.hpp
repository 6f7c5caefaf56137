// The exact results that can be asked for by name, each as a table.
#pragma once

#include <string>
#include <vector>

#include "base/as_given.hpp"
#include "base/parameter.hpp"
#include "eastsim/eastsim.hpp"

namespace eastsim::theory {

struct ExactResult {
  std::string name;
  std::string description;
  Parameters parameters;
  Table (*compute)(const Settings& validated);
  /// A result that takes long enough to need threads and a folder has this in place of `compute`.
  Result (*run)(const Settings& validated, const GivenValues&, const RunOptions&) = nullptr;
};

const std::vector<ExactResult>& exact_results();

}  // namespace eastsim::theory
