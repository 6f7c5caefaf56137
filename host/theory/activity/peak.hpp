// The transition of a finite system: the peak of theta'' in s.
#pragma once

#include <functional>

#include "theory/activity/problem.hpp"

namespace eastsim::activity {

/// A value that the solutions do not support is kNone, and `shortfall` says why.
struct Peak {
  double s = kNone;
  double variance = kNone;
  Shortfall shortfall = Shortfall::none;
};

/// Finds the highest peak at s > 0 or, if there is none, the first one below 0. `solve` gives the
/// solution at any s.
Peak find_peak(const std::function<Solution(double)>& solve);

}  // namespace eastsim::activity
