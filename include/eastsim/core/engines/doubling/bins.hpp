// Bins of distances, which have a fixed number to an octave and are never narrower than one.
#pragma once

#include "eastsim/core/base/scalar_lane.hpp"

namespace eastsim::core::doubling {

/// The number of binary digits of a word. It is zero for the word zero.
EASTSIM_INLINE uint32_t digits_in(uint64_t word) { return highest_bit(2 * word + 1); }

/// There are 2^kDigits bins to an octave. A power of two is the last distance of its bin, because
/// passing it takes one more up-spin, and is therefore far rarer than reaching it.
template <uint32_t kDigits>
struct OctaveBins {
  /// The distance 0 has the bin 0.
  EASTSIM_INLINE static uint32_t of(int64_t distance) {
    if (distance == 0) return 0;
    const auto bits = static_cast<uint64_t>(distance - 1);
    const uint32_t dropped = digits_in(bits >> (kDigits + 1));
    return 1 + (dropped << kDigits) + static_cast<uint32_t>(bits >> dropped);
  }

  /// The least distance in a bin.
  EASTSIM_INLINE static int64_t start(uint32_t bin) {
    if (bin == 0) return 0;
    const uint32_t dropped = larger(1U, (bin - 1) >> kDigits) - 1;
    return 1 + (int64_t{bin - 1 - (dropped << kDigits)} << dropped);
  }

  EASTSIM_INLINE static double width(uint32_t bin) {
    return static_cast<double>(start(bin + 1) - start(bin));
  }
};

using FineBins = OctaveBins<5>;
using CoarseBins = OctaveBins<3>;

/// In the cold, each of the last few distances of an octave is reached far more rarely than the one
/// before, so a bin would hide them. This numbers those distances from 7 for a power of two down to
/// 1, in groups that double in width. Every other distance gets 0. Short distances have bins of
/// their own, and long ones are reached sooner with one more up-spin.
EASTSIM_INLINE uint32_t nearness_to_octave_end(int64_t distance) {
  if (distance <= 64 || distance > 4096) return 0;
  const auto sites = static_cast<uint32_t>(distance);
  const uint32_t end = 1U << digits_in(sites - 1);
  return end - sites < end / 64 ? 7 - digits_in(end - sites) : 0;
}

/// Up-spins that are nearer than this are killed in far less than a record's duration, and are of
/// little interest. Bins of their own would leave too few records for the bins that matter.
EASTSIM_INLINE int64_t least_lasting_site(int64_t median_reach) {
  return larger(int64_t{1}, median_reach - (median_reach + 4) / 5);
}

}  // namespace eastsim::core::doubling
