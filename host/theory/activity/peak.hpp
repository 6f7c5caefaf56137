// The transition of a finite system: the peak of theta'' in s.
#pragma once

#include <functional>

#include "theory/activity/problem.hpp"

namespace eastsim::activity {

/// What the solutions do not support does not exist, and `shortfall` says why.
struct Peak {
  double s = kNone;
  double variance = kNone;
  Shortfall shortfall = Shortfall::none;
};

/// The highest peak at s > 0, or else the first below 0. `solve` gives the solution at an s.
Peak find_peak(const std::function<Solution(double)>& solve);

}  // namespace eastsim::activity
