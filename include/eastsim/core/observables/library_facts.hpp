// What only a replica with a library of its own has to tell. Its driver fills these in.
#pragma once

#include "eastsim/core/observables/observable.hpp"

namespace eastsim::core {

/// Times can reach 1e100, so each is kept as the bits of a double.
struct LibraryFacts : Observable {
  static constexpr Role kRole = Role::separate;

  uint32_t libraries;  ///< one or none
  uint32_t halves;     ///< samples at which the flipped sites of the left half are counted
  uint32_t passages;   ///< that are timed for each distance
  uint32_t distances;

  /// The mean time in which the widest level's widest zone exits, or zero with no level.
  [[nodiscard]] size_t widest_exit() const { return tallies; }
  [[nodiscard]] size_t flipped_on_left(uint32_t sample) const { return tallies + 1 + sample; }
  /// Zero for one that was censored.
  [[nodiscard]] size_t passage(uint32_t distance, uint32_t index) const {
    return flipped_on_left(halves) + size_t{distance} * passages + index;
  }

  template <class Visit>
  void fields(const Lattice&, uint32_t, Visit visit) const {
    visit("widest_exit_bits", libraries);
    visit("flipped_on_left", halves);
    visit("passage_bits", distances, passages);
  }

  template <class Group>
  EASTSIM_INLINE void measure(const Sample&) const {}
};

}  // namespace eastsim::core
