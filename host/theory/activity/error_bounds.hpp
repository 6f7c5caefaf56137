// Bounds on the errors of a solution, and the values that they leave standing.
#pragma once

#include "theory/activity/problem.hpp"

namespace eastsim::activity {

/// Absolute errors of the members of a Solution. `profile` is that of its worst site.
struct ErrorBounds {
  double theta = 0, flips = 0, variance = 0, rate = 0, density = 0, profile = 0;

  ErrorBounds& operator+=(const ErrorBounds& other);
};

/// The bounds of a solution of which nothing is known but theta, to the given error.
ErrorBounds only_theta(double error);

/// How far apart two solutions of one problem are, in everything but the variance.
ErrorBounds difference_between(const Solution& first, const Solution& second);

/// Empties each value whose bound misses its accuracy. `cause` then becomes the shortfall, unless
/// the solution has one already.
Solution supported_part(Solution solution, const ErrorBounds& errors, const Accuracy& accuracy,
                        Shortfall cause);

}  // namespace eastsim::activity
