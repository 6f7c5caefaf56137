// Whether two plans are the same run, and if not, in which flag they differ.
#pragma once

#include "plan/planning.hpp"

namespace eastsim {

/// A parameter that two plans disagree on, with its two values.
struct Difference {
  std::string parameter, first, second;
};

/// Ignores seeds and replicas, and the points that only one of the plans has.
std::optional<Difference> difference(const Plan& first, const Plan& second);

}  // namespace eastsim
