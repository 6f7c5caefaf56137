// Bins of distances, which have a fixed number to an octave and are never narrower than one.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>

namespace eastsim::doubling {

/// There are 2^kDigits bins to an octave. A power of two is the last distance of its bin, because
/// passing it takes one more up-spin, and is therefore far rarer than reaching it.
template <std::uint32_t kDigits>
struct OctaveBins {
  static constexpr std::uint32_t kCount = (64 - kDigits) << kDigits;

  /// The distance 0 has the bin 0.
  static std::uint32_t of(std::int64_t distance) {
    if (distance == 0) return 0;
    const auto bits = static_cast<std::uint64_t>(distance - 1);
    const std::uint32_t dropped = std::bit_width(bits >> (kDigits + 1));
    return 1 + (dropped << kDigits) + static_cast<std::uint32_t>(bits >> dropped);
  }

  /// The least distance in a bin.
  static std::int64_t start(std::uint32_t bin) {
    if (bin == 0) return 0;
    const std::uint32_t dropped = std::max(1U, (bin - 1) >> kDigits) - 1;
    return 1 + (std::int64_t{bin - 1 - (dropped << kDigits)} << dropped);
  }
};

using FineBins = OctaveBins<5>;
using CoarseBins = OctaveBins<3>;

/// In the cold, each of the last few distances of an octave is reached far more rarely than the one
/// before, so a bin would hide them. This numbers those distances from 7 for a power of two down to
/// 1, in groups that double in width. Every other distance gets 0. Short distances have bins of
/// their own, and long ones are reached sooner with one more up-spin.
inline std::uint32_t nearness_to_octave_end(std::int64_t distance) {
  if (distance <= 64 || distance > 4096) return 0;
  const auto sites = static_cast<std::uint32_t>(distance);
  const std::uint32_t end = std::bit_ceil(sites);
  return end - sites < end / 64 ? 7 - std::bit_width(end - sites) : 0;
}

/// Up-spins that are nearer than this are killed in far less than a record's duration, and are of
/// little interest. Bins of their own would leave too few records for the bins that matter.
inline std::int64_t least_lasting_site(std::int64_t median_reach) {
  return std::max<std::int64_t>(1, median_reach - (median_reach + 4) / 5);
}

}  // namespace eastsim::doubling
