// The family of rules that holds the East and the Fredrickson-Andersen model.
//
// Site i flips down at rate f_i and up at rate eps f_i. Along each axis, an up neighbour behind it
// contributes 1 to f_i, and an up neighbour ahead of it contributes b. Since f_i does not depend on
// site i itself, independent spins with density eps / (1 + eps) satisfy detailed balance.
#pragma once

#include "eastsim/core/base/portability.hpp"

namespace eastsim::core {

struct Rule {
  double right_weight;  ///< b: 0 for East, 1 for Fredrickson-Andersen
  double softness;      ///< added to every f
  bool any;             ///< f is the largest contribution, and not their sum

  /// From so many up neighbours on each side.
  [[nodiscard]] EASTSIM_INLINE double summed(uint32_t behind, uint32_t ahead) const {
    return behind + right_weight * ahead;
  }

  [[nodiscard]] EASTSIM_INLINE double from_neighbours(uint32_t behind, uint32_t ahead) const {
    if (!any) return summed(behind, ahead);
    return behind != 0 ? 1 : ahead != 0 ? right_weight : 0;
  }

  [[nodiscard]] EASTSIM_INLINE double flip_rate(bool up, double eps, uint32_t behind,
                                                uint32_t ahead) const {
    return (up ? 1 : eps) * (softness + from_neighbours(behind, ahead));
  }
};

}  // namespace eastsim::core
