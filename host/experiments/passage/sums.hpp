// From the passage times that replicas have kept to their sums.
#pragma once

#include "analysis/library_scatter.hpp"

namespace eastsim {

/// What each replica gives for each distance: means over its passages, and a count. If it has
/// several, kLogSquared is their variance, to which the libraries' scatter adds nothing.
enum PassageSum : std::size_t { kPassed, kLog, kLogSquared, kCensored, kValues };

/// Of a point whose replicas each time `samples` passages. It also shows each to `libraries`.
stats::Jackknife sum_times(const Point& point, std::uint32_t samples, const Reader& read,
                           LibraryScatter& libraries);

}  // namespace eastsim
