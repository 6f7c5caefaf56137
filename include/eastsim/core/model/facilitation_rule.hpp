// The family of rules that holds the East, North-East and Fredrickson-Andersen models.
//
// Site i flips down at rate f_i and up at rate eps f_i. Along each axis, an up neighbour behind it
// contributes 1 to f_i, and an up neighbour ahead of it contributes b. Since f_i does not depend on
// site i itself, independent spins with density eps / (1 + eps) satisfy detailed balance.
#pragma once

#include "eastsim/core/model/lattice.hpp"

namespace eastsim::core {

/// Only the model reads the four members. All other code asks through the functions, in which
/// `behind` and `ahead` count the up neighbours of a site on each side.
struct Rule {
  double right_weight;     ///< This is b: 0 for East, and 1 for Fredrickson-Andersen.
  double softness;         ///< The softness is added to every f.
  bool any;                ///< If true, f is the largest contribution and not their sum.
  uint32_t threshold = 1;  ///< With fewer contributing neighbours, f is only the softness.

  /// Whether a site feels only the neighbours behind it.
  [[nodiscard]] EASTSIM_INLINE bool is_directed() const { return right_weight == 0; }
  /// Whether a spin can flip with no help from its neighbours.
  [[nodiscard]] EASTSIM_INLINE bool is_soft() const { return softness > 0; }
  /// Whether a flip needs more than one up neighbour.
  [[nodiscard]] EASTSIM_INLINE bool is_cooperative() const { return threshold > 1; }
  /// Whether this is the East rule, with or without softness: one up-spin behind a site is enough
  /// to let it flip, and none ahead of it helps.
  [[nodiscard]] EASTSIM_INLINE bool is_east() const { return is_directed() && !is_cooperative(); }
  [[nodiscard]] EASTSIM_INLINE bool takes_largest() const { return any; }
  /// Whether f is always the softness plus summed().
  [[nodiscard]] EASTSIM_INLINE bool is_additive() const { return !any && !is_cooperative(); }
  [[nodiscard]] EASTSIM_INLINE bool is_east_chain_on(const Lattice& lattice) const {
    return lattice.is_chain() && is_directed() && !is_soft();
  }
  /// Whether this is the East chain, with or without softness.
  [[nodiscard]] EASTSIM_INLINE bool is_directed_chain_on(const Lattice& lattice) const {
    return lattice.is_chain() && is_east();
  }
  /// Whether the neighbours behind a site are enough to let it flip.
  [[nodiscard]] EASTSIM_INLINE bool is_met_from_behind(const Lattice& lattice) const {
    return allows(lattice.coordination().behind, 0);
  }

  /// How many of these up neighbours count towards the threshold.
  [[nodiscard]] EASTSIM_INLINE uint32_t contributors(uint32_t behind, uint32_t ahead) const {
    return behind + (right_weight > 0 ? ahead : 0);
  }
  [[nodiscard]] EASTSIM_INLINE bool allows(uint32_t behind, uint32_t ahead) const {
    return contributors(behind, ahead) >= threshold;
  }
  /// The sum of the contributions, whatever the threshold.
  [[nodiscard]] EASTSIM_INLINE double summed(uint32_t behind, uint32_t ahead) const {
    return behind + right_weight * ahead;
  }
  /// The part of f that every site has, which is the softness.
  [[nodiscard]] EASTSIM_INLINE double unaided_rate() const { return softness; }
  /// The part of f that the neighbours give.
  [[nodiscard]] EASTSIM_INLINE double from_neighbours(uint32_t behind, uint32_t ahead) const {
    if (!allows(behind, ahead)) return 0;
    if (!any) return summed(behind, ahead);
    return behind != 0 ? 1 : right_weight;
  }
  [[nodiscard]] EASTSIM_INLINE double flip_rate(bool up, double eps, uint32_t behind,
                                                uint32_t ahead) const {
    return (up ? 1 : eps) * (softness + from_neighbours(behind, ahead));
  }
  /// The f of a site whose neighbours are all up. No site has a larger one.
  [[nodiscard]] EASTSIM_INLINE double greatest_rate(const Lattice& lattice) const {
    return softness + from_neighbours(lattice.dimension, lattice.dimension);
  }
};

}  // namespace eastsim::core
