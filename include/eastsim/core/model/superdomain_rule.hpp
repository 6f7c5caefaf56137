// The superdomain rule: steps 3 and 4 of the algorithm of Sollich and Evans. Lengths are in fixed
// point, so the ring's length is conserved exactly.
#pragma once

#include "eastsim/core/base/scalar_lane.hpp"

namespace eastsim::core {

/// The number of fixed-point units in one rescaled length.
inline constexpr double kSuperdomainUnit = 0x1p32;

struct Superdomain {
  uint64_t length;
  /// The length at its right end that no zone of a vanished superspin has covered.
  uint64_t unswept;
  bool persistent;  ///< Whether its superspin has been there since the start.
};

/// The zone of `left`, which has length `reach`, has caught the superspin of `right`. A range as
/// long as `left` now freezes. Its up-spins are a Poisson process, so one exponential variate,
/// `first_up`, says both whether it holds one and where.
///
/// If it does, `right` begins at that new superspin, and the function returns true. Otherwise
/// `left` absorbs `right`.
EASTSIM_INLINE bool relax_superspin(Superdomain& left, Superdomain& right, uint64_t reach,
                                    uint64_t first_up, bool regenerate) {
  const uint64_t unswept = smaller(right.unswept, right.length - reach);
  if (!regenerate || first_up >= left.length) {
    left.length += right.length;
    left.unswept = unswept;
    return false;
  }
  const uint64_t shift = reach - left.length + first_up;
  left.length += shift;
  left.unswept = 0;
  right = {right.length - shift, unswept, false};
  return true;
}

}  // namespace eastsim::core
