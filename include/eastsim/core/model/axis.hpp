// The neighbours of a site of a periodic lattice, found with no division and no branch.
#pragma once

#include <array>

#include "eastsim/core/model/lattice.hpp"

namespace eastsim::core {

/// Along one axis, the lattice falls into rings of `turn` consecutive sites, where turn = side *
/// stride. Multiplying a site by 2^64 / turn, and dropping the overflow, says how far round its
/// ring the site is. Rounding adds less than 2^26 to that product, while one site adds at least
/// 2^38.
struct Axis {
  uint64_t inverse;
  uint64_t second_row, last_row;  ///< How far round the ring these two rows begin.
  /// The steps to the neighbour behind and to the one ahead. Each has one value inside the lattice,
  /// and one across its boundary.
  std::array<std::array<uint32_t, 2>, 2> steps;

  EASTSIM_INLINE static Axis of(const AxisBlocks& blocks) {
    const uint32_t stride = blocks.stride;
    const uint32_t across = blocks.length - stride;
    const uint64_t inverse = ~uint64_t{0} / (across + stride) + 1;
    return {inverse,
            stride * inverse,
            across * inverse,
            {{{0 - stride, across}, {stride, 0 - across}}}};
  }

  [[nodiscard]] EASTSIM_INLINE uint32_t behind(uint32_t site) const {
    return site + steps[0][site * inverse < second_row ? 1 : 0];
  }
  [[nodiscard]] EASTSIM_INLINE uint32_t ahead(uint32_t site) const {
    return site + steps[1][site * inverse >= last_row ? 1 : 0];
  }
  [[nodiscard]] EASTSIM_INLINE uint32_t step(uint32_t site, bool forwards) const {
    return blend(forwards, ahead(site), behind(site));
  }
};

}  // namespace eastsim::core
