// Finds a narrow peak of theta'' from the two levels that make it. They give its position and
// height even if it is narrower than the error of either level.
#pragma once

#include "theory/activity/dmrg/mps.hpp"

namespace eastsim::activity {

/// Takes a state that carries two levels, and returns a solution that holds only their crossing. It
/// returns nothing if the crossing is broad.
std::optional<Solution> narrow_crossing(const Problem& problem, const Accuracy& accuracy,
                                        Mps& chain);

}  // namespace eastsim::activity
