// Pairs of sites that have both flipped, by their distance along the axes. G4 follows from them.
#pragma once

#include "eastsim/core/observables/observable.hpp"

namespace eastsim::core {

struct FlippedPairs : Observable {
  static constexpr Role kRole = Role::separate;

  /// The number of distances. They are 0, 1, 2 and so on, unless the setup lists them.
  uint32_t distances;

  [[nodiscard]] EASTSIM_INLINE size_t at(uint32_t sample, uint32_t distance) const {
    return tallies + sample * distances + distance;
  }

  template <class Visit>
  void fields(const Lattice&, uint32_t samples, Visit visit) const {
    visit({"flipped_pairs", "sample,distance", {.work = 30}}, samples, distances);
  }
  [[nodiscard]] EASTSIM_INLINE uint32_t extra_passes(const Lattice& lattice) const {
    return distances * lattice.axis_count();
  }
  [[nodiscard]] double extra_seconds(const Lattice& lattice) const {
    return distances * 1e-9 * lattice.words();
  }

  template <class Group>
  EASTSIM_INLINE void measure(const Sample& sample) const {
    if (distances == 0) return;
    const uint64_t* flipped = sample.plane(Plane::flipped);
    int64_t* pairs = sample.replica.tallies + at(sample.index, 0);
    if constexpr (requires { Group::count_pairs; }) {
      Group::count_pairs(sample.lattice, flipped, distances, pairs);
    } else {
      count_by_lanes<Group>(sample.lattice, flipped, pairs);
    }
  }

 private:
  /// The plain way to count, for a group that has no count_pairs() of its own.
  template <class Group>
  EASTSIM_INLINE void count_by_lanes(const Lattice& lattice, const uint64_t* flipped,
                                     int64_t* tally) const {
    EASTSIM_NO_UNROLL
    for (uint32_t distance = Group::lane(); distance < distances; distance += Group::kWidth) {
      uint32_t pairs = 0;
      lattice.for_each_axis([&](const AxisBlocks& axis) {
        const uint32_t shift = distance * axis.stride;
        const uint32_t rest = axis.length - shift;
        EASTSIM_NO_UNROLL
        for (uint32_t first = 0; first < lattice.sites; first += rest + shift) {
          pairs += both_set(flipped, first, first + shift, rest) +
                   both_set(flipped, first + rest, first, shift);
        }
      });
      tally[distance] = pairs;
    }
  }

  /// Counts the i below `count` for which bits one + i and other + i are both set. It may read one
  /// word past the plane, which is safe because another plane follows.
  EASTSIM_INLINE static uint32_t both_set(const uint64_t* plane, uint32_t one, uint32_t other,
                                          uint32_t count) {
    uint32_t both = 0;
    uint32_t word = 0;
    EASTSIM_NO_UNROLL
    for (; word < count / 64; ++word)
      both += count_bits(bits_from(plane + word, one) & bits_from(plane + word, other));
    if (count % 64 == 0) return both;
    return both + count_bits(bits_from(plane + word, one) & bits_from(plane + word, other) &
                             low_bits(count % 64));
  }
};

}  // namespace eastsim::core
