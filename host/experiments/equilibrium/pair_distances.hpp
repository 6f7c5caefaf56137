// The distances at which G4 is measured, and how to sum over all distances if those have gaps.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace eastsim {

/// The distances for a value of --max-distance, which are none for 0. Up to kLongestDensePair they
/// are all distances. Beyond it, each is about 6% longer than the one before.
std::vector<std::int64_t> pair_distances_up_to(double longest);

inline bool has_gaps(std::span<const std::int64_t> distances) {
  return !distances.empty() && distances.back() >= std::ssize(distances);
}

/// Returns weights for the values of an even function at these distances. Their weighted sum is the
/// sum of cos(wave_number r) times the function, over all r from -distances.back() to
/// distances.back(). In a gap, the function is taken to be a straight line.
std::vector<double> transform_weights(std::span<const std::int64_t> distances, double wave_number);

}  // namespace eastsim
