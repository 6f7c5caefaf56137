// The draws of ZoneDraws, for one thread of a GPU. It has no registers for all their generators.
#pragma once

#include "eastsim/core/zones/draws.hpp"

namespace eastsim::core {

class StoredDraws {
 public:
  struct Seed {
    Key key;
    DrawGenerator* generators;  ///< kFanOut of them
  };

  StoredDraws() = default;
  EASTSIM_INLINE StoredDraws(const Seed& seed, Counter first) : seed_(seed), first_(first) {}

  /// Unless that is none, the generators have to be as they were after so many.
  EASTSIM_INLINE void go_to(uint32_t used) {
    used_ = used;
    if (used != 0) return;
    EASTSIM_NO_UNROLL
    for (uint32_t i = 0; i < kFanOut; ++i) {
      const RandomBlock x = philox(seed_.key, {first_.block + i, first_.subsequence});
      seed_.generators[i] = {{x.a, x.b, x.c, x.d}};
    }
  }

  [[nodiscard]] EASTSIM_INLINE uint32_t used() const { return used_; }

  EASTSIM_INLINE ZoneDraw next() {
    DrawGenerator* stored = seed_.generators + used_++ % kFanOut;
    DrawGenerator random = *stored;
    const ZoneDraw draw = draw_from(random);
    *stored = random;
    return draw;
  }

 private:
  Seed seed_;
  Counter first_;
  uint32_t used_;
};

}  // namespace eastsim::core
