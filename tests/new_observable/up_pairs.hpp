// Neighbours on a ring that are both up.
#pragma once

#include "eastsim/core/observables/observable.hpp"

namespace eastsim::core {

struct UpPairs : Observable {
  static constexpr Role kRole = Role::summed;

  uint32_t samples;

  [[nodiscard]] EASTSIM_INLINE size_t at(uint32_t sample) const { return tallies + sample; }

  template <class Visit>
  void fields(const Lattice&, uint32_t, Visit visit) const {
    visit("up_pairs", samples);
  }

  template <class Group>
  EASTSIM_INLINE void measure(const Sample& sample) const {
    if (samples == 0) return;
    const uint64_t* up = sample.plane(Plane::up);
    const uint32_t sites = sample.lattice.sites;
    uint32_t pairs = 0;
    for (uint32_t site = Group::lane(); site < sites; site += Group::kWidth)
      pairs += bit_at(up, site) & bit_at(up, wrapped(site + 1, sites));
    Group::add(sample.replica.tallies + at(sample.index), pairs);
  }
};

}  // namespace eastsim::core
