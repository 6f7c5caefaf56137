// Counts the up-spins, and the spins that have never flipped.
#pragma once

#include <initializer_list>

#include "eastsim/core/observables/observable.hpp"

namespace eastsim::core {

enum class Count : uint32_t { up, up_again, persistent_up, persistent_down };

struct SiteCounts : Observable {
  static constexpr Role kRole = Role::summed;

  uint32_t samples;

  [[nodiscard]] EASTSIM_INLINE size_t at(Count which, uint32_t sample) const {
    return tallies + static_cast<uint32_t>(which) * samples + sample;
  }

  template <class Visit>
  void fields(const Lattice&, uint32_t, Visit visit) const {
    for (const char* name : {"up", "up_again", "persistent_up", "persistent_down"})
      visit(name, samples);
  }

  template <class Group>
  EASTSIM_INLINE void measure(const Sample& sample) const {
    if (samples == 0) return;
    uint32_t up_now = 0;
    uint32_t up_again = 0;
    uint32_t persistent_up = 0;
    uint32_t flipped_any = 0;
    EASTSIM_NO_UNROLL
    for (uint32_t w = Group::lane(); w < sample.lattice.words(); w += Group::kWidth) {
      const uint64_t up = sample.plane(Plane::up)[w];
      const uint64_t flipped = sample.plane(Plane::flipped)[w];
      const uint64_t origin = sample.plane(Plane::origin)[w];
      up_now += count_bits(up);
      up_again += count_bits(up & origin);
      persistent_up += count_bits(origin & ~flipped);
      flipped_any += count_bits(flipped);
    }
    int64_t* counts = sample.replica.tallies;
    Group::add(counts + at(Count::up, sample.index), up_now);
    Group::add(counts + at(Count::up_again, sample.index), up_again);
    Group::add(counts + at(Count::persistent_up, sample.index), persistent_up);
    Group::add(counts + at(Count::persistent_down, sample.index),
               int64_t{Group::leader() ? sample.lattice.sites : 0} - flipped_any - persistent_up);
  }
};

}  // namespace eastsim::core
