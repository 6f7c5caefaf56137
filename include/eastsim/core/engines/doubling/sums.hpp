// Sums over the records of a level, which come out the same in any order.
//
// Every term is rounded to fixed point and added as an integer. The weights of a level span dozens
// of decades, so they are taken in two passes: the first finds the largest weight in a sum, and the
// second adds each weight as a share of that one.
#pragma once

#include "eastsim/core/base/scalar_lane.hpp"

namespace eastsim::core::doubling {

/// The number 1 in fixed point. A million terms near 1 then fit in 64 bits with room to spare.
inline constexpr double kFixedOne = 0x1p40;

EASTSIM_INLINE uint64_t to_fixed(double value) {
  return static_cast<uint64_t>(static_cast<int64_t>(value * kFixedOne));
}

EASTSIM_INLINE double from_fixed(uint64_t value) { return static_cast<double>(value) / kFixedOne; }

/// How a lone thread updates a sum. A GPU passes a type whose two functions are atomic.
struct PlainUpdates {
  EASTSIM_INLINE static void add(uint64_t& sum, uint64_t term) { sum += term; }
  EASTSIM_INLINE static void raise(uint64_t& most, uint64_t value) { most = larger(most, value); }
};

struct WeightSum {
  uint64_t largest_bits;  ///< Positive doubles have the same order as their bits.
  uint64_t shares;

  [[nodiscard]] EASTSIM_INLINE double largest() const { return same_bits<double>(largest_bits); }
  [[nodiscard]] EASTSIM_INLINE double value() const { return largest() * from_fixed(shares); }

  /// The first pass.
  template <class Updates>
  EASTSIM_INLINE void admit(double weight) {
    Updates::raise(largest_bits, same_bits<uint64_t>(weight));
  }

  /// The second pass. Returns the weight as a share of the largest.
  template <class Updates>
  EASTSIM_INLINE double add(double weight) {
    const double share = weight > 0 ? weight / largest() : 0;
    Updates::add(shares, to_fixed(share));
    return share;
  }
};

}  // namespace eastsim::core::doubling
