// The sites of a chain, a torus or a graph, and which of them are neighbours.
#pragma once

#include <array>

#include "eastsim/core/base/bit_plane.hpp"

namespace eastsim::core {

/// The bit planes with which a replica's words begin. `origin` holds the spins at time zero. Under
/// Watch::first_flips it marks the sites that are timed instead.
enum class Plane : uint32_t { up, folded, flipped, origin, kinds };

/// Two values for one site: one for the side behind it, and one for the side ahead. They are the
/// neighbours themselves, or counts of neighbours.
struct Neighbours {
  uint32_t behind, ahead;
};

/// Along one axis, a torus is a set of blocks of `length` consecutive sites. A step along that axis
/// moves by `stride` sites, and wraps round within the block.
struct AxisBlocks {
  uint32_t stride, length;
};

/// The most neighbours that a site of a graph may have. Their count has to fit in 13 bits.
inline constexpr uint32_t kGreatestDegree = 8191;

/// Only the model reads `side` and `dimension`. All other code asks through the functions.
struct Lattice {
  uint32_t sites;
  /// If false, an up-spin is clamped behind the first site of each axis, and the far end is free.
  bool periodic;
  uint32_t side = sites;   ///< Site x + side (y + side z) is at (x, y, z).
  uint32_t dimension = 1;  ///< It is zero for a graph, whose neighbours are in a table.
  /// Only a graph has these two: the sum of its degrees, and the greatest of them.
  uint32_t degree_sum = 0, greatest_degree = 0;

  static Lattice graph(uint32_t sites, uint32_t degree_sum, uint32_t greatest_degree) {
    return {sites, true, sites, 0, degree_sum, greatest_degree};
  }

  [[nodiscard]] EASTSIM_INLINE bool is_graph() const { return dimension == 0; }
  /// Whether this is a ring or a torus, whose sites are all alike.
  [[nodiscard]] EASTSIM_INLINE bool is_torus() const { return periodic && !is_graph(); }
  /// Whether all sites of a graph have the same degree.
  [[nodiscard]] EASTSIM_INLINE bool is_regular() const {
    return uint64_t{greatest_degree} * sites == degree_sum;
  }
  [[nodiscard]] EASTSIM_INLINE bool is_chain() const { return dimension == 1; }
  [[nodiscard]] EASTSIM_INLINE bool is_square() const { return dimension == 2; }
  /// The number of axes, which is also the number of neighbouring pairs for each site.
  [[nodiscard]] EASTSIM_INLINE uint32_t axis_count() const { return dimension; }
  /// The number of steps along an axis that lead back to the start.
  [[nodiscard]] EASTSIM_INLINE uint32_t circumference() const { return side; }
  /// The most neighbours that a site has on each side. Those on a graph all count as behind.
  [[nodiscard]] EASTSIM_INLINE Neighbours coordination() const {
    return {dimension + greatest_degree, dimension};
  }
  /// The first site of row y of a square lattice.
  [[nodiscard]] EASTSIM_INLINE uint32_t start_of_row(uint32_t y) const { return y * side; }

  /// Calls visit(AxisBlocks) for each axis, the one with the shortest stride first.
  template <class Visit>
  EASTSIM_INLINE void for_each_axis(Visit visit) const {
    EASTSIM_NO_UNROLL
    for (uint32_t stride = 1; stride < sites; stride *= side)
      visit(AxisBlocks{stride, side * stride});
  }

  /// The two neighbours of a site on a torus, along the axis whose step is `stride`. `coordinate`
  /// is the site's position along that axis.
  [[nodiscard]] EASTSIM_INLINE Neighbours neighbours(uint32_t site, uint32_t coordinate,
                                                     uint32_t stride) const {
    const uint32_t across = (side - 1) * stride;
    return {coordinate == 0 ? site + across : site - stride,
            coordinate + 1 == side ? site - across : site + stride};
  }

  /// The neighbours of a site on a torus, along every axis.
  template <uint32_t kDimension>
  [[nodiscard]] EASTSIM_INLINE std::array<Neighbours, kDimension> all_neighbours(
      uint32_t site) const {
    EASTSIM_EXPECT(kDimension == dimension && site < sites);
    std::array<Neighbours, kDimension> all;
    uint32_t rest = site;
    for (uint32_t axis = 0, stride = 1; axis < kDimension; ++axis, stride *= side) {
      all[axis] = neighbours(site, axis + 1 == kDimension ? rest : rest % side, stride);
      rest /= side;
    }
    return all;
  }

  /// Calls use.template operator()<kDimension>(), for code that is compiled for each dimension.
  template <class Use>
  [[nodiscard]] auto with_dimension(Use use) const {
    return dimension == 1   ? use.template operator()<1>()
           : dimension == 2 ? use.template operator()<2>()
                            : use.template operator()<3>();
  }

  /// The length of one bit plane, in 64-bit words.
  [[nodiscard]] EASTSIM_INLINE uint32_t words() const { return words_for(sites); }
  /// Where a bit plane begins among a replica's words.
  [[nodiscard]] EASTSIM_INLINE size_t plane(Plane which) const {
    return size_t{static_cast<uint32_t>(which)} * words();
  }
};

}  // namespace eastsim::core
