// A record of the doubling engine: what one clamped up-spin, the anchor, does to an empty chain on
// its right in a fixed time. That is called a lone process. See docs/doubling.md.
#pragma once

#include "eastsim/core/base/contracts.hpp"

namespace eastsim::core::doubling {

/// The front of a lone process is one growing number. It is 2y once the site y to the right of the
/// anchor has had a legal ring, and 2y + 1 once that site has been up.
inline constexpr float kFirstFront = 1;

/// The farthest site that has had a legal ring.
EASTSIM_INLINE int64_t reach_of(float front) { return static_cast<int64_t>(front) / 2; }

/// A front as a float. Beyond 2^24 it is rounded up, so that it stays ahead of its up-spins.
EASTSIM_INLINE float rounded_front(int64_t front) {
  const auto nearest = static_cast<float>(front);
  return static_cast<int64_t>(nearest) < front ? same_bits<float>(same_bits<uint32_t>(nearest) + 1)
                                               : nearest;
}

/// An advance of the front. The steps of a record rise in both members.
struct alignas(8) Step {
  float time;  ///< The time of the advance, as a fraction of the record's duration.
  float front;

  friend bool operator==(const Step&, const Step&) = default;
};

/// A record's steps and its final up-spins lie in two arrays that its whole level shares.
struct Record {
  uint32_t first_step, first_spin;
  uint16_t steps, spins;
  float front;  ///< The front at the end.
  /// How much likelier a tilted draw is to take this record than a plain draw is.
  double boost;

  /// A new record, which has no boost yet.
  EASTSIM_INLINE static Record of(uint64_t first_step, uint64_t steps, uint64_t first_spin,
                                  uint64_t spins, float front) {
    EASTSIM_EXPECT(steps <= UINT16_MAX && spins <= UINT16_MAX);
    return {static_cast<uint32_t>(first_step),
            static_cast<uint32_t>(first_spin),
            static_cast<uint16_t>(steps),
            static_cast<uint16_t>(spins),
            front,
            0};
  }
};

}  // namespace eastsim::core::doubling
