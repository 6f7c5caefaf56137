// Adds up the passage times that replicas have stored.
#pragma once

#include "analysis/library_scatter.hpp"

namespace eastsim {

/// The values that each replica gives for each distance: the means of the time, its logarithm and
/// the square of that, and the number of censored passages. If a replica times several passages,
/// kLogSquared is the variance of their logarithms instead, which leaves out the libraries'
/// scatter.
enum PassageSum : std::size_t { kPassed, kLog, kLogSquared, kCensored, kValues };

/// Sums those values for a point whose replicas each time `samples` passages. It also adds each
/// replica to `libraries`.
stats::Jackknife sum_times(const Point& point, const Reader& read, LibraryScatter& libraries);

}  // namespace eastsim
