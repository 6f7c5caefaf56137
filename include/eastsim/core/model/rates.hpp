// The rates of the three classes of site, and the coins that folding tosses.
#pragma once

#include <cmath>

#include "eastsim/core/base/portability.hpp"

namespace eastsim::core {

struct Rates {
  float down, up, folded;
  /// The inverses of the rates, or zero where a rate is zero.
  float down_inverse, up_inverse, folded_inverse;
  uint32_t chance;       ///< The probability p, in units of 2^-32.
  uint32_t second_coin;  ///< The probability p - p^2, in the same units.
  uint32_t foldable;     ///< All ones with folding, and zero without.

  /// Two independent coins of bias p come from one random word, because their intervals overlap by
  /// p^2.
  template <class Word>
  [[nodiscard]] EASTSIM_INLINE auto reveals_up(const Word& coin) const {
    return coin < Word(chance);
  }
  template <class Word>
  [[nodiscard]] EASTSIM_INLINE auto stays_up(const Word& coin) const {
    return coin - Word(second_coin) < Word(chance);
  }
};

/// The chance that a folded site is up: the root of eps p^2 - (1 + 2 eps) p + eps below 1.
inline double folded_up_chance(double eps) {
  return 2 * eps / (1 + 2 * eps + std::sqrt(1 + 4 * eps));
}

inline Rates make_rates(double eps, bool fold) {
  const double p = fold ? folded_up_chance(eps) : 0;
  const auto inverse = [](double rate) { return static_cast<float>(rate > 0 ? 1 / rate : 0); };
  const auto threshold = [](double x) { return static_cast<uint32_t>(std::llround(x * 0x1p32)); };
  return {static_cast<float>(1 / (1 - p)),
          static_cast<float>(eps),
          static_cast<float>(eps * p),
          static_cast<float>(1 - p),
          inverse(eps),
          inverse(eps * p),
          threshold(p),
          threshold(p) - threshold(p * p),
          p > 0 ? ~0U : 0U};
}

}  // namespace eastsim::core
