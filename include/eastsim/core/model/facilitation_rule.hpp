// The family of rules that holds the East, North-East and Fredrickson-Andersen models.
//
// Site i flips down at rate f_i and up at rate eps f_i. Along each axis, an up neighbour behind it
// contributes 1 to f_i, and an up neighbour ahead of it contributes b. Since f_i does not depend on
// site i itself, independent spins with density eps / (1 + eps) satisfy detailed balance.
#pragma once

#include "eastsim/core/base/portability.hpp"

namespace eastsim::core {

struct Rule {
  double right_weight;     ///< b: 0 for East, 1 for Fredrickson-Andersen
  double softness;         ///< added to every f
  bool any;                ///< f is the largest contribution, and not their sum
  uint32_t threshold = 1;  ///< fewer contributions than this count for nothing

  [[nodiscard]] EASTSIM_INLINE bool is_cooperative() const { return threshold > 1; }

  /// Among so many up neighbours on each side.
  [[nodiscard]] EASTSIM_INLINE uint32_t contributors(uint32_t behind, uint32_t ahead) const {
    return behind + (right_weight > 0 ? ahead : 0);
  }

  [[nodiscard]] EASTSIM_INLINE bool allows(uint32_t behind, uint32_t ahead) const {
    return contributors(behind, ahead) >= threshold;
  }

  /// Whether f is the softness and summed(), with no more to it.
  [[nodiscard]] EASTSIM_INLINE bool is_additive() const { return !any && !is_cooperative(); }

  [[nodiscard]] EASTSIM_INLINE double summed(uint32_t behind, uint32_t ahead) const {
    return behind + right_weight * ahead;
  }

  [[nodiscard]] EASTSIM_INLINE double from_neighbours(uint32_t behind, uint32_t ahead) const {
    if (!allows(behind, ahead)) return 0;
    if (!any) return summed(behind, ahead);
    return behind != 0 ? 1 : right_weight;
  }

  [[nodiscard]] EASTSIM_INLINE double flip_rate(bool up, double eps, uint32_t behind,
                                                uint32_t ahead) const {
    return (up ? 1 : eps) * (softness + from_neighbours(behind, ahead));
  }
};

}  // namespace eastsim::core
