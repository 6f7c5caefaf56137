// Which spins have flipped, in a corner of the first replica of a square lattice. It is for a
// picture.
#pragma once

#include "eastsim/core/observables/observable.hpp"

namespace eastsim::core {

struct FlippedCorner : Observable {
  static constexpr Role kRole = Role::separate;

  uint32_t edge;  ///< The corner is a square with this many sites on a side.

  [[nodiscard]] EASTSIM_INLINE size_t row(uint32_t sample, uint32_t y) const {
    return tallies + (sample * edge + y) * words_for(edge);
  }

  template <class Visit>
  void fields(const Lattice&, uint32_t samples, Visit visit) const {
    visit({"flipped_corner", "sample,word"}, samples, edge * words_for(edge));
  }

  template <class Group>
  EASTSIM_INLINE void measure(const Sample& sample) const {
    if (sample.replica.progress->replica != 0) return;
    EASTSIM_NO_UNROLL
    for (uint32_t i = Group::lane(); i < edge * words_for(edge); i += Group::kWidth) {
      const uint32_t x = i % words_for(edge) * 64;
      const uint64_t bits = bits_from(sample.plane(Plane::flipped),
                                      sample.lattice.start_of_row(i / words_for(edge)) + x);
      sample.replica.tallies[row(sample.index, 0) + i] =
          static_cast<int64_t>(bits & low_bits(smaller(64U, edge - x)));
    }
  }
};

}  // namespace eastsim::core
