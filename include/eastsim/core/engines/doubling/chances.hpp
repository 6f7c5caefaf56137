// How a level gets its two distributions, whether it is new or a thinned copy of another.
#pragma once

#include "eastsim/core/engines/doubling/level.hpp"
#include "eastsim/core/engines/doubling/sums.hpp"

namespace eastsim::core::doubling {

/// A record's weights in the two distributions, in fixed point. Their mean over a level is about 1.
struct Masses {
  uint64_t plain, tilted;

  EASTSIM_INLINE static Masses of(double weight, double boost) {
    return {to_fixed(weight), to_fixed(weight * boost)};
  }
};

/// The entry of Distribution::cumulative for a record, from the masses up to and including its own.
EASTSIM_INLINE uint32_t cumulative_chance(uint64_t so_far, uint64_t all) {
  const double scale = kCertain / static_cast<double>(all);
  // NOLINTNEXTLINE(bugprone-incorrect-roundings): the sum is positive, and lround is slow.
  return static_cast<uint32_t>(static_cast<double>(static_cast<int64_t>(so_far)) * scale + 0.5);
}

/// Distribution::guide_shift, such that the guide has at least one entry for each record.
EASTSIM_INLINE uint32_t guide_shift_for(uint32_t records) {
  return 31 - highest_bit(2 * records - 1);
}

EASTSIM_INLINE uint32_t guide_size_for(uint32_t records) {
  return (kCertain >> guide_shift_for(records)) + 1;
}

/// A thinned level is an evenly spread sample of a level. Its records have the likelihood ratios of
/// their draws for weights. `offset` is a uniform variate.
EASTSIM_INLINE Draw draw_for_thinning(const LevelView& level, uint32_t index, uint32_t records,
                                      double offset) {
  constexpr double kTilt = 0.6;
  return Ticket(level, (index + offset) / records, kTilt).look_up();
}

/// Corrects a boost for what chance has done to the masses of a whole thinned level.
EASTSIM_INLINE double thinned_boost(double boost, const Masses& all) {
  return boost * (static_cast<double>(all.plain) / static_cast<double>(all.tilted));
}

}  // namespace eastsim::core::doubling
