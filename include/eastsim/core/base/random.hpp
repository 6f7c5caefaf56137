// Counter-based random streams. Every random number in eastsim descends from philox().
#pragma once

#include "eastsim/core/base/scalar_lane.hpp"

namespace eastsim::core {

struct Key {
  uint64_t value;
};

/// A Philox counter, laid out as in cuRAND: `block` is the offset divided by four.
struct Counter {
  uint64_t block;
  uint64_t subsequence;
};

struct RandomBlock {
  uint32_t a, b, c, d;
};

/// Every use of random numbers has a stream here. Add new ones only at the end, because their
/// values decide what a seed produces.
enum class Stream : uint64_t {
  point_key,
  start,
  restart,
  restart_site,
  tree_events,
  tree_reveals,
  segments,
  superdomain_start,
  superdomain_steps,
  zones,
  zone_kills,
  zone_reveals,
  lattice_events,
  replay_keys,
  replay_draws,
  replay_lead_in,
  replay_tail,
  list_events,
  doubling_keys,
  doubling_draws,
  independent_key,
  fold_events,
  fold_coins,
  zone_softness,
  random_graph,
};

EASTSIM_INLINE Counter counter_of(Stream stream, uint64_t replica, uint64_t block) {
  EASTSIM_EXPECT(replica >> 56 == 0);
  return {block, (static_cast<uint64_t>(stream) << 56) | replica};
}

inline constexpr uint32_t kPhiloxRounds = 10;
inline constexpr uint32_t kPhiloxFirstFactor = 0xD2511F53;
inline constexpr uint32_t kPhiloxSecondFactor = 0xCD9E8D57;
inline constexpr uint32_t kPhiloxLowStep = 0x9E3779B9;
inline constexpr uint32_t kPhiloxHighStep = 0xBB67AE85;

/// Philox4x32-10 (Salmon, Moraes, Dror and Shaw, 2011).
EASTSIM_INLINE RandomBlock philox(Key key, Counter counter) {
  RandomBlock x{static_cast<uint32_t>(counter.block), static_cast<uint32_t>(counter.block >> 32),
                static_cast<uint32_t>(counter.subsequence),
                static_cast<uint32_t>(counter.subsequence >> 32)};
  auto key_low = static_cast<uint32_t>(key.value);
  auto key_high = static_cast<uint32_t>(key.value >> 32);
  for (uint32_t round = 0; round < kPhiloxRounds; ++round) {
    const uint64_t first = uint64_t{kPhiloxFirstFactor} * x.a;
    const uint64_t second = uint64_t{kPhiloxSecondFactor} * x.c;
    x = {static_cast<uint32_t>(second >> 32) ^ x.b ^ key_low, static_cast<uint32_t>(second),
         static_cast<uint32_t>(first >> 32) ^ x.d ^ key_high, static_cast<uint32_t>(first)};
    key_low += kPhiloxLowStep;
    key_high += kPhiloxHighStep;
  }
  return x;
}

/// Derives the key of a new stream from its parent's.
EASTSIM_INLINE Key key_at(Key parent, Counter counter) {
  const RandomBlock x = philox(parent, counter);
  return {(uint64_t{x.b} << 32) | x.a};
}

/// The key of one point of a sweep. It depends on the point's value and not on its position in the
/// list. A `label`, which is under 2^56, separates points that share a value.
EASTSIM_INLINE Key point_key(uint64_t seed, double value, uint64_t label) {
  return key_at(Key{seed}, counter_of(Stream::point_key, label, same_bits<uint64_t>(value)));
}

/// xoshiro128++ (Blackman and Vigna, 2021). One Philox block seeds it for one segment's window.
template <class Word>
struct Xoshiro {
  Word a, b, c, d;

  EASTSIM_INLINE Word next() {
    const Word result = rotate_left<7>(a + d) + a;
    const Word shifted = b << 9;
    const Word new_b = a ^ b ^ c;
    const Word mixed = b ^ d;
    c = a ^ c ^ shifted;
    a = a ^ mixed;
    b = new_b;
    d = rotate_left<11>(mixed);
    return result;
  }
};

}  // namespace eastsim::core
