// Counts the spins that are up now and were up at an earlier sample. The schedule marks those
// earlier samples.
#pragma once

#include "eastsim/core/observables/observable.hpp"

namespace eastsim::core {

struct Overlaps : Observable {
  static constexpr Role kRole = Role::summed;

  uint32_t snapshots;

  [[nodiscard]] EASTSIM_INLINE size_t at(uint32_t sample, uint32_t snapshot) const {
    return tallies + sample * snapshots + snapshot;
  }

  [[nodiscard]] size_t state_words(const Lattice& lattice) const {
    return size_t{snapshots} * lattice.words();
  }

  template <class Visit>
  void fields(const Lattice&, uint32_t samples, Visit visit) const {
    visit({"overlaps", "sample,waiting_time", {.length = 3.5, .work = 70}}, samples, snapshots);
  }

  template <class Group>
  EASTSIM_INLINE void measure(const Sample& sample) const {
    const uint64_t* up = sample.plane(Plane::up);
    const uint32_t words = sample.lattice.words();
    for (uint32_t k = 0; k < snapshots && sample.schedule.marks[k] <= sample.index; ++k) {
      uint64_t* snapshot = sample.replica.words + (state + k * words);
      const bool due = sample.schedule.marks[k] == sample.index;
      uint32_t overlap = 0;
      EASTSIM_NO_UNROLL
      for (uint32_t w = Group::lane(); w < words; w += Group::kWidth) {
        if (due) snapshot[w] = up[w];
        overlap += count_bits(up[w] & snapshot[w]);
      }
      Group::add(sample.replica.tallies + at(sample.index, k), overlap);
    }
  }
};

}  // namespace eastsim::core
