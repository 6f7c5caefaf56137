// Uniform and exponential variates from random words, by IEEE operations alone, so that every
// processor gets the same bits. Both are finest near zero, where rare events are decided.
#pragma once

#include "eastsim/core/base/scalar_lane.hpp"

namespace eastsim::core {

/// This factor maps 2^31 to the largest float below 1.
inline constexpr float kUnitScale = 0x1.fffffep-32F;

/// A uniform variate on [0, 1 - 2^-24]. Near zero it has steps of 2^-62, and only there does `fine`
/// matter.
template <class Word>
EASTSIM_INLINE auto uniform(const Word& coarse, const Word& fine) {
  return (to_float(coarse >> 1) + to_float(fine >> 1) * 0x1p-31F) * float{kUnitScale};
}

/// Multiplies `count` by the 64-bit fraction (high, low). The result has 32 bits after the point.
EASTSIM_INLINE uint64_t scaled(uint32_t count, uint32_t high, uint32_t low) {
  return uint64_t{high} * count + ((uint64_t{low} * count) >> 32);
}
EASTSIM_INLINE uint32_t below(uint32_t count, uint32_t high, uint32_t low) {
  return static_cast<uint32_t>(scaled(count, high, low) >> 32);
}

/// An exponential variate with mean 1: -ln(1 - u) for u = word / 2^32. It lies in [0, 16.64], and
/// has steps of 2^-31 near zero.
template <class Word>
EASTSIM_INLINE auto exponential(const Word& word) {
  const auto u = to_float(word >> 1) * float{kUnitScale};
  const auto rest = 1.0F - u;
  // rest = m / 2^halvings, with m between sqrt(1/2) and sqrt(2).
  const Word halvings = (0x3FB504F2U - bits_of(rest)) >> 23;
  const auto m = float_of(bits_of(rest) + (halvings << 23));
  // -ln m = 2 artanh s. The coefficients are a minimax fit on |s| <= 0.1716.
  const auto s = (1.0F - m) / (1.0F + m);
  const auto square = s * s;
  const auto series = s * (2.00000024F + square * (0.66652224F + square * 0.41296370F));
  const auto lost_in_rest = u - (1.0F - rest);
  return to_float(halvings) * 0.693147181F + (series + lost_in_rest);
}

/// The logarithm of a positive, normal number, right to 1e-10. It uses IEEE operations alone, so
/// every processor gets the same bits.
EASTSIM_INLINE double binary_logarithm(double value) {
  const auto bits = same_bits<int64_t>(value);
  const int64_t exponent = (bits - same_bits<int64_t>(0.7071067811865476)) >> 52;
  const auto m = same_bits<double>(bits - exponent * (int64_t{1} << 52));
  const double s = (m - 1) / (m + 1);
  const double q = s * s;
  const double series = 1 + q * (1.0 / 3 + q * (1.0 / 5 + q * (1.0 / 7 + q * (1.0 / 9 + q / 11))));
  return static_cast<double>(exponent) + 2.8853900817779268 * s * series;
}

/// A uniform variate with 52 bits, strictly between 0 and 1.
EASTSIM_INLINE double fine_uniform(uint32_t high, uint32_t low) {
  return static_cast<double>(int64_t{high} << 21 | low >> 11 | 1) * 0x1p-53;
}

/// The time by which an event of rate 1 has happened with this chance, which is -ln(1 - chance).
EASTSIM_INLINE double hazard_of(double chance) {
  return -0.6931471805599453 * binary_logarithm(1 - chance);
}

}  // namespace eastsim::core
