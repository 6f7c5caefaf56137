// The operations that lane code needs beyond C++ operators, for one lane. The CPU's vector types
// supply the same names with the same results, so one source serves both.
#pragma once

#include "eastsim/core/base/contracts.hpp"

namespace eastsim::core {

template <class T>
EASTSIM_INLINE T select(bool condition, T yes, T no) {
  return condition ? yes : no;
}

/// Chooses without a branch, for a condition that a CPU cannot predict.
EASTSIM_INLINE uint32_t blend(bool condition, uint32_t yes, uint32_t no) {
  return no ^ ((yes ^ no) & (0 - static_cast<uint32_t>(condition)));
}

template <class T>
EASTSIM_INLINE T smaller(T a, T b) {
  return b < a ? b : a;
}

template <class T>
EASTSIM_INLINE T larger(T a, T b) {
  return a < b ? b : a;
}

/// Reads the word as a signed number.
EASTSIM_INLINE float to_float(uint32_t word) {
  return static_cast<float>(static_cast<std::int32_t>(word));
}

/// Rounds towards zero; needs 0 <= value < 2^31.
EASTSIM_INLINE uint32_t to_word(float value) {
  return static_cast<uint32_t>(static_cast<std::int32_t>(value));
}

EASTSIM_INLINE uint32_t bits_of(float value) { return same_bits<uint32_t>(value); }
EASTSIM_INLINE float float_of(uint32_t word) { return same_bits<float>(word); }
EASTSIM_INLINE bool both(bool a, bool b) { return a && b; }

template <int Places>
EASTSIM_INLINE uint32_t rotate_left(uint32_t word) {
  return (word << Places) | (word >> (32 - Places));
}

/// Keeps only the set bit that has `rank` set bits below it. Returns zero if the word has too few.
EASTSIM_INLINE uint32_t nth_bit(uint32_t word, uint32_t rank) {
  uint32_t place = 0;
  for (uint32_t half = 16; half != 0; half /= 2) {
    if (count_bits(word & ((1U << (place + half)) - 1)) <= rank) place += half;
  }
  return rank < count_bits(word) ? 1U << place : 0;
}

}  // namespace eastsim::core
