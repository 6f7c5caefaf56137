// The random input of a starting state. The host draws it for every back end.
#pragma once

#include <cmath>

#include "eastsim/core/base/random.hpp"

namespace eastsim::core {

/// A random 32-bit word is below this threshold with the probability `chance`.
inline uint64_t threshold_of(double chance) {
  return static_cast<uint64_t>(std::llround(chance * 0x1p32));
}

/// Calls use(i, word) with one random word for each i below `count`.
template <class Use>
void for_each_random_word(Key key, Stream stream, uint64_t replica, uint32_t count, Use use) {
  for (uint32_t i = 0; i < count; i += 4) {
    const RandomBlock x = philox(key, counter_of(stream, replica, i / 4));
    use(i, x.a);
    if (i + 1 < count) use(i + 1, x.b);
    if (i + 2 < count) use(i + 2, x.c);
    if (i + 3 < count) use(i + 3, x.d);
  }
}

}  // namespace eastsim::core
