// Limits on what a user may ask of an exact result.
#pragma once

#include <cstddef>

namespace eastsim::theory {

/// The most rows that the table of an exact result may have.
inline constexpr double kMostRows = 1 << 21;
/// The longest domain that a starting distribution may hold.
inline constexpr std::size_t kLongestStartLength = 1 << 16;
/// How far from 1 the sum of a starting distribution may be.
inline constexpr double kStartSumTolerance = 0.01;

}  // namespace eastsim::theory
