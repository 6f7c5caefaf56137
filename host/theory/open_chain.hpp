// The master equation of a short open chain with a clamped up-spin on its left.
#pragma once

namespace eastsim::theory {

inline constexpr unsigned kLongestExactPassage = 13;
inline constexpr unsigned kLongestExactGap = 18;

/// Of the last site, with all before it down at the start.
double mean_passage_time(double eps, unsigned distance, bool up_flip);

/// To a relative 1e-8, or throws Unresolved.
double spectral_gap(double eps, unsigned sites);

}  // namespace eastsim::theory
