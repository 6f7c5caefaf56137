// The random input of an engine that draws its events from lists, for 32 events at a time.
#pragma once

#include <array>

#include "eastsim/core/base/random.hpp"
#include "eastsim/core/base/replica.hpp"
#include "eastsim/core/base/variates.hpp"

namespace eastsim::core {

/// Each of the 32 slots has its own generator, which one Philox block seeds for an epoch. Each lane
/// of a warp fills its own slot.
struct EventDraws {
  template <class Value>
  using Row = std::array<Value, kFanOut>;

  Row<float> waits;                     ///< Exponential waiting times.
  Row<float> picks;                     ///< Uniform variates, which pick the class of event.
  Row<uint32_t> ranks_high, ranks_low;  ///< 64-bit fractions, which pick a member of the class.
  Row<uint32_t> a, b, c, d;             ///< The states of the generators.

  template <class Group>
  EASTSIM_INLINE void seed(Key key, Stream stream, const Progress& progress) {
    EASTSIM_NO_UNROLL
    for (uint32_t slot = Group::lane(); slot < kFanOut; slot += Group::kWidth) {
      const RandomBlock x =
          Group::philox(key, counter_of(stream, progress.replica, progress.step * kFanOut + slot));
      keep(slot, {x.a, x.b, x.c, x.d});
    }
  }

  template <class Group>
  EASTSIM_INLINE void refill() {
    for (uint32_t i = 0; i < kFanOut / Group::kWidth; ++i) {
      const uint32_t slot = i + Group::lane();
      Xoshiro<uint32_t> random{a[slot], b[slot], c[slot], d[slot]};
      const uint32_t for_wait = random.next();
      waits[slot] = exponential(for_wait);
      picks[slot] = uniform(random.next(), for_wait << 16);
      ranks_high[slot] = random.next();
      ranks_low[slot] = random.next();
      keep(slot, random);
    }
  }

 private:
  EASTSIM_INLINE void keep(uint32_t slot, const Xoshiro<uint32_t>& random) {
    a[slot] = random.a;
    b[slot] = random.b;
    c[slot] = random.c;
    d[slot] = random.d;
  }
};

}  // namespace eastsim::core
