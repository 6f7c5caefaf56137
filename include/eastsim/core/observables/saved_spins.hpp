// The whole configuration, and which of its spins have flipped, as bit planes.
#pragma once

#include "eastsim/core/observables/observable.hpp"

namespace eastsim::core {

struct SavedSpins : Observable {
  static constexpr Role kRole = Role::spins;

  uint32_t samples;

  template <class Visit>
  void fields(const Lattice& lattice, uint32_t, Visit visit) const {
    visit({"spins", "sample,byte"}, samples, lattice.words());
    visit({"flipped", "sample,byte"}, samples, lattice.words());
  }

  template <class Group>
  EASTSIM_INLINE void measure(const Sample& sample) const {
    if (samples == 0) return;
    const uint32_t words = sample.lattice.words();
    int64_t* saved = sample.replica.tallies + (tallies + sample.index * words);
    EASTSIM_NO_UNROLL
    for (uint32_t w = Group::lane(); w < words; w += Group::kWidth) {
      saved[w] = static_cast<int64_t>(sample.plane(Plane::up)[w]);
      saved[samples * words + w] = static_cast<int64_t>(sample.plane(Plane::flipped)[w]);
    }
  }
};

}  // namespace eastsim::core
