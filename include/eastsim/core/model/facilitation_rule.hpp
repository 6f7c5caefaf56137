// The family of rules that holds the East, North-East and Fredrickson-Andersen models.
//
// Site i flips down at rate f_i and up at rate eps f_i. Along each axis, an up neighbour behind it
// contributes 1 to f_i, and an up neighbour ahead of it contributes b. Since f_i does not depend on
// site i itself, independent spins with density eps / (1 + eps) satisfy detailed balance.
//
// A rule outside that family has a Condition instead, and f_i is 1 while the condition holds.
#pragma once

#include "eastsim/core/model/condition.hpp"
#include "eastsim/core/model/lattice.hpp"

namespace eastsim::core {

/// Only the model reads the first four members. All other code asks through the functions, in which
/// `behind` and `ahead` count the up neighbours of a site on each side.
struct Rule {
  double right_weight;     ///< This is b: 0 for East, and 1 for Fredrickson-Andersen.
  double softness;         ///< The softness is added to every f.
  bool any;                ///< If true, f is the largest contribution and not their sum.
  uint32_t threshold = 1;  ///< With fewer contributing neighbours, f is only the softness.
  /// If this is set, the condition decides f, and the functions of `behind` and `ahead` do not
  /// apply.
  bool has_condition = false;
  Condition condition = {};

  /// The rule whose f is the softness, plus 1 while the condition holds. It counts as neither
  /// directed nor additive.
  static Rule with(const Condition& condition, double softness) {
    return {1, softness, true, 1, true, condition};
  }

  /// Whether a site feels only the neighbours behind it.
  [[nodiscard]] EASTSIM_INLINE bool is_directed() const { return right_weight == 0; }
  /// Whether a spin can flip with no help from its neighbours.
  [[nodiscard]] EASTSIM_INLINE bool is_soft() const { return softness > 0; }
  /// Whether a flip can need more than one up neighbour.
  [[nodiscard]] EASTSIM_INLINE bool is_cooperative() const {
    return threshold > 1 || has_condition;
  }
  /// Whether an extra up-spin can never stop a site from flipping.
  [[nodiscard]] EASTSIM_INLINE bool is_monotone() const {
    return !has_condition || condition.is_monotone;
  }
  /// Whether nothing can flip while all spins are down.
  [[nodiscard]] EASTSIM_INLINE bool freezes_all_down() const {
    return !is_soft() && !(has_condition && condition.holds(0));
  }
  /// Whether a start other than all down may have sites that can never flip.
  [[nodiscard]] EASTSIM_INLINE bool may_block(const Lattice& lattice) const {
    return is_cooperative() || lattice.is_graph();
  }
  /// Whether only a table of offsets or of neighbours says which sites help which.
  [[nodiscard]] EASTSIM_INLINE bool is_tabulated_on(const Lattice& lattice) const {
    return has_condition || lattice.is_graph();
  }
  /// Whether this is the East rule, with or without softness: one up-spin behind a site is enough
  /// to let it flip, and none ahead of it helps.
  [[nodiscard]] EASTSIM_INLINE bool is_east() const { return is_directed() && !is_cooperative(); }
  [[nodiscard]] EASTSIM_INLINE bool takes_largest() const { return any; }
  /// Whether f is always the softness plus summed().
  [[nodiscard]] EASTSIM_INLINE bool is_additive() const { return !any && !is_cooperative(); }
  [[nodiscard]] EASTSIM_INLINE bool is_east_chain_on(const Lattice& lattice) const {
    return lattice.is_chain() && is_directed() && !is_soft();
  }
  /// Whether the neighbours behind a site are enough to let it flip.
  [[nodiscard]] EASTSIM_INLINE bool is_met_from_behind(const Lattice& lattice) const {
    return allows(lattice.coordination().behind, 0);
  }

  [[nodiscard]] EASTSIM_INLINE uint32_t fewest_contributors() const { return threshold; }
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
  /// No site has a larger f than this.
  [[nodiscard]] EASTSIM_INLINE double greatest_rate(const Lattice& lattice) const {
    const Neighbours all = lattice.coordination();
    return softness + from_neighbours(all.behind, all.ahead);
  }
};

}  // namespace eastsim::core
