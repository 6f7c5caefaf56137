// The list of observables. A new one can go anywhere in it. The existing ones must keep their
// order, because checkpoints store the tallies of each role in that order.
#pragma once

#include "eastsim/core/observables/blocked_sites.hpp"
#include "eastsim/core/observables/domain_lengths.hpp"
#include "eastsim/core/observables/flipped_corner.hpp"
#include "eastsim/core/observables/flipped_pairs.hpp"
#include "eastsim/core/observables/library_tallies.hpp"
#include "eastsim/core/observables/overlaps.hpp"
#include "eastsim/core/observables/passage_times.hpp"
#include "eastsim/core/observables/saved_spins.hpp"
#include "eastsim/core/observables/site_counts.hpp"
#include "eastsim/core/observables/trajectory_tallies.hpp"
#include "eastsim/core/observables/uptimes.hpp"

namespace eastsim::core {

template <class... Observables>
struct ObservableList : Observables... {
  template <class Observable>
  [[nodiscard]] EASTSIM_INLINE const Observable& get() const {
    return *this;
  }
  template <class Observable>
  EASTSIM_INLINE Observable& get() {
    return *this;
  }

  template <class Visit>
  void for_each(Visit visit) {
    (visit(get<Observables>()), ...);
  }

  template <class Visit>
  void for_each(Visit visit) const {
    (visit(get<Observables>()), ...);
  }
  [[nodiscard]] EASTSIM_INLINE uint32_t extra_passes(const Lattice& lattice) const {
    return (get<Observables>().extra_passes(lattice) + ...);
  }
  template <class Group>
  EASTSIM_INLINE void measure(const Sample& sample) const {
    (get<Observables>().template measure<Group>(sample), ...);
  }
};

using Measurements =
    ObservableList<PassageTimes, SiteCounts, DomainLengths, Overlaps, Uptimes, FlippedPairs,
                   FlippedCorner, SavedSpins, LibraryTimeScale, FlippedInLeftHalf, PassageSamples,
                   BlockedSites, LibraryNoise, RungSites, FlipHistograms, Frames, FlipLogSeal>;

}  // namespace eastsim::core
