// Sweeps estimate their error from how fast they still gain. That misses a mode which is so slow
// that they gain nothing from it, so such modes are foreseen from the model itself.
#pragma once

#include "theory/activity/problem.hpp"

namespace eastsim::activity {

/// Whether the chain may have modes that sweeps relax only slowly. That is so in the cold, and
/// under a threshold. A result then has to be confirmed by a second run from other starts.
bool is_stiff(const Problem& problem);

/// Whether it has modes that no sweeps would relax, so that two runs could agree on a wrong state.
bool is_beyond_sweeps(const Problem& problem);

/// The smallest gap that counts as resolved. Rounding moves the levels by a ten-thousandth of it.
inline double least_gap_resolved(const Problem& problem) { return 3e-12 * problem.site_norm(); }

}  // namespace eastsim::activity
