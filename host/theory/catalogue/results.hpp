// The exact results that can be asked for by name, each as a table.
#pragma once

#include <string>
#include <vector>

#include "base/as_given.hpp"
#include "base/parameter.hpp"
#include "eastsim/eastsim.hpp"

namespace eastsim::theory {

inline constexpr double kMostRows = 1 << 21;
inline constexpr std::size_t kLongestStartLength = 1 << 16;
/// How far from 1 the sum of a starting distribution may be.
inline constexpr double kStartSumTolerance = 0.01;

struct ExactResult {
  std::string name;
  std::string description;
  Parameters parameters;
  Table (*compute)(const Settings& validated);
  /// A result that takes long enough to need threads and a folder has this in place of `compute`.
  Result (*run)(const Settings& validated, const AsGiven&, const RunOptions&) = nullptr;
};

const std::vector<ExactResult>& exact_results();

}  // namespace eastsim::theory
