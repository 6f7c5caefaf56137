// The master equation of a short open chain with a clamped up-spin on its left.
#pragma once

namespace eastsim::theory {

inline constexpr unsigned kLongestExactPassage = 13;
inline constexpr unsigned kLongestExactGap = 18;

/// The mean time until the site at `distance` first flips, if all the sites before it start down.
double mean_passage_time(double eps, unsigned distance, bool up_flip);

/// The gap to a relative error of 1e-8. Throws Unresolved if that cannot be had.
double spectral_gap(double eps, unsigned sites);

}  // namespace eastsim::theory
