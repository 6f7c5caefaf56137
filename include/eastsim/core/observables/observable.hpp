// Where a chain lives, when it is measured, and what an observable sees of it.
#pragma once

#include <cstddef>

#include "eastsim/core/base/bit_plane.hpp"
#include "eastsim/core/base/replica.hpp"

namespace eastsim::core {

/// A replica's words begin with these. Under Watch::first_flips, `origin` marks the sites that are
/// timed.
enum class Plane : uint32_t { up, folded, flipped, origin, kinds };

struct Lattice {
  uint32_t sites;
  bool periodic;          ///< or else an open chain, with a clamped up-spin on its left
  uint32_t side = sites;  ///< site x + side (y + side z) is at (x, y, z)
  uint32_t dimension = 1;

  /// The neighbours of a site on a periodic lattice, along the axis whose step is `stride`.
  struct Neighbours {
    uint32_t behind, ahead;
  };
  [[nodiscard]] EASTSIM_INLINE Neighbours neighbours(uint32_t site, uint32_t coordinate,
                                                     uint32_t stride) const {
    const uint32_t across = (side - 1) * stride;
    return {coordinate == 0 ? site + across : site - stride,
            coordinate + 1 == side ? site - across : site + stride};
  }

  [[nodiscard]] EASTSIM_INLINE uint32_t words() const { return words_for(sites); }
  [[nodiscard]] EASTSIM_INLINE size_t plane(Plane which) const {
    return size_t{static_cast<uint32_t>(which)} * words();
  }
};

struct Schedule {
  const double* times;
  /// Whole numbers that one observable needs, rising: its samples, or its sites.
  const uint32_t* marks;
  uint32_t samples;
};

/// A chain at a sample time, with every site revealed.
struct Sample {
  const Lattice& lattice;
  const Schedule& schedule;
  const ReplicaView& replica;
  uint32_t index;

  [[nodiscard]] EASTSIM_INLINE const uint64_t* plane(Plane which) const {
    return replica.words + lattice.plane(which);
  }
};

/// An observable derives from this, and is switched off while its own members are zero. It has
///
///     kRole                             what its tallies are for
///     fields(lattice, samples, visit)   visit(name, rows, columns...) for its tallies, in order
///     measure<Group>(sample)            adds to them; integers, so no order of sums can matter
///
/// and state_words() if it keeps anything else.
struct Observable {
  uint32_t tallies;  ///< where its own begin
  uint32_t state;    ///< likewise, among the replica's words

  [[nodiscard]] size_t state_words(const Lattice&) const { return 0; }
};

}  // namespace eastsim::core
