// Tallies for engines whose replicas each make a random library, or time many passages. The
// engine's driver fills them in. Times can be far too large for an integer, so each is stored as
// the bits of a double.
#pragma once

#include "eastsim/core/observables/observable.hpp"

namespace eastsim::core {

/// The longest time scale of a replica's library. Its scatter shows how far the libraries differ.
struct LibraryTimeScale : Observable {
  static constexpr Role kRole = Role::separate;

  uint32_t libraries;  ///< One to switch it on.

  /// The mean exit time of the widest zone of the widest level, or zero if there is no level.
  [[nodiscard]] size_t widest_exit() const { return tallies; }

  template <class Visit>
  void fields(const Lattice&, uint32_t, Visit visit) const {
    visit({"widest_exit_bits", "library"}, libraries);
  }
  template <class Group>
  EASTSIM_INLINE void measure(const Sample&) const {}
};

/// How noisy a replica's library found itself to be. Its engine judges the bias by this.
struct LibraryNoise : Observable {
  static constexpr Role kRole = Role::separate;

  uint32_t noises;  ///< One to switch it on.

  [[nodiscard]] size_t imbalance() const { return tallies; }

  template <class Visit>
  void fields(const Lattice&, uint32_t, Visit visit) const {
    visit({"imbalance_bits", "library"}, noises);
  }
  template <class Group>
  EASTSIM_INLINE void measure(const Sample&) const {}
};

/// The number of sites that have had a legal ring, at which their spin was drawn afresh. In
/// equilibrium the others are a share C of all sites, and they estimate C better than spins do.
struct RungSites : Observable {
  static constexpr Role kRole = Role::summed;

  uint32_t samples;

  [[nodiscard]] size_t at(uint32_t sample) const { return tallies + sample; }

  template <class Visit>
  void fields(const Lattice&, uint32_t, Visit visit) const {
    visit("rung_sites", samples);
  }
  template <class Group>
  EASTSIM_INLINE void measure(const Sample&) const {}
};

/// The number of flipped sites in the left half of the measured sites. It lets G4 be connected
/// within one replica, so that the scatter of the libraries does not add to it.
struct FlippedInLeftHalf : Observable {
  static constexpr Role kRole = Role::separate;

  uint32_t samples;

  [[nodiscard]] size_t at(uint32_t sample) const { return tallies + sample; }

  template <class Visit>
  void fields(const Lattice&, uint32_t, Visit visit) const {
    visit("flipped_on_left", samples);
  }
  template <class Group>
  EASTSIM_INLINE void measure(const Sample&) const {}
};

/// Several passage times for each distance. The tally of a censored passage stays zero.
struct PassageSamples : Observable {
  static constexpr Role kRole = Role::separate;

  uint32_t passages;  ///< How many are timed for each distance.
  uint32_t distances;

  [[nodiscard]] size_t at(uint32_t distance, uint32_t passage) const {
    return tallies + size_t{distance} * passages + passage;
  }

  template <class Visit>
  void fields(const Lattice&, uint32_t, Visit visit) const {
    visit({"passage_bits", "distance,passage"}, distances, passages);
  }
  template <class Group>
  EASTSIM_INLINE void measure(const Sample&) const {}
};

}  // namespace eastsim::core
