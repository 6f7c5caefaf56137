// The random numbers of the doubling engine. Each is a function of a key and an index, so no order
// of work can matter.
#pragma once

#include "eastsim/core/base/random.hpp"

namespace eastsim::core::doubling {

/// The leading 52 bits of a word, as a number in [0, 1).
EASTSIM_INLINE double fraction_of(uint64_t word) {
  return same_bits<double>(word >> 12 | same_bits<uint64_t>(1.0)) - 1;
}

/// Independent uniform variates. One Philox block seeds them.
class Uniforms {
 public:
  Uniforms() = default;
  EASTSIM_INLINE Uniforms(Key key, uint64_t index) {
    const RandomBlock seed = philox(key, counter_of(Stream::doubling_draws, 0, index));
    generator_ = {seed.a, seed.b, seed.c, seed.d | 1};
  }

  EASTSIM_INLINE uint64_t next_word() {
    const uint64_t high = generator_.next();
    return high << 32 | generator_.next();
  }
  EASTSIM_INLINE double next() { return fraction_of(next_word()); }

 private:
  Xoshiro<uint32_t> generator_{};
};

/// The variates of all records of one level. Each is uniform and independent of the others of its
/// record. Across the records, the first few are spread far more evenly than chance would have it,
/// which cuts the variance of a level about twenty times.
class EvenUniforms {
 public:
  EASTSIM_INLINE EvenUniforms(Key key, uint32_t records) : key_(key) {
    Uniforms offsets(key, ~uint64_t{0});
    for (uint64_t& offset : offsets_) offset = offsets.next_word();
    // The first draws of the records lie on a lattice, and the others on Weyl sequences. Their
    // strides are the fractional parts of the golden ratio and of the roots of 2, 3 and 7.
    strides_[0] = ~uint64_t{0} / records;
    offsets_[0] %= strides_[0];
  }

  /// Variate number `draw` of a record.
  [[nodiscard]] EASTSIM_INLINE double at(uint32_t record, uint32_t draw) const {
    if (draw < kEvenDraws) return fraction_of(offsets_[draw] + record * strides_[draw]);
    return fraction_of(
        key_at(key_, counter_of(Stream::doubling_draws, draw, uint64_t{record})).value);
  }

 private:
  static constexpr uint32_t kEvenDraws = 5;

  Key key_;
  uint64_t offsets_[kEvenDraws] = {};
  uint64_t strides_[kEvenDraws] = {0, 0x9E3779B97F4A7C15, 0x6A09E667F3BCC908, 0xBB67AE8584CAA73B,
                                   0xA54FF53A5F1D36F1};
};

}  // namespace eastsim::core::doubling
