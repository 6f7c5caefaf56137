// The superdomain rule: steps 3 and 4 of the algorithm of Sollich and Evans. Lengths are in fixed
// point, so the ring's length is conserved exactly.
#pragma once

#include "eastsim/core/base/scalar_lane.hpp"

namespace eastsim::core {

/// Fixed-point units in one rescaled length.
inline constexpr double kSuperdomainUnit = 0x1p32;

struct Superdomain {
  uint64_t length;
  uint64_t unswept;  ///< the suffix that no zone of a vanished superspin has covered
  bool persistent;   ///< its superspin has stood since the start
};

/// The zone of `left`, of length `reach`, has caught the superspin of `right`. Up-spins are a
/// Poisson process, so one exponential variate, `first_up`, says both whether the stretch that now
/// freezes (as long as `left`) holds one, and where. True if it does: `right` then begins at that
/// new superspin. Otherwise `left` has absorbed `right`.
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
