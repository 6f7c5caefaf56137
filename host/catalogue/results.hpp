// The exact results that can be asked for by name, each as a table.
#pragma once

#include <string>
#include <vector>

#include "base/parameter.hpp"
#include "eastsim/table.hpp"

namespace eastsim::theory {

inline constexpr std::size_t kLongestStartLength = 1 << 16;
/// How far from 1 the sum of a starting distribution may be.
inline constexpr double kStartSumTolerance = 0.01;

struct ExactResult {
  std::string name;
  std::string description;
  Parameters parameters;
  Table (*compute)(const Settings& validated);
};

const std::vector<ExactResult>& exact_results();

/// A warning for each flag of such a command that changes nothing.
std::vector<std::string> idle_flags(const Settings& settings);

}  // namespace eastsim::theory
