// A narrow peak of theta'', from the two levels that make it. They give its place and height even
// where it is narrower than the error of either level.
#pragma once

#include "theory/activity/dmrg/mps.hpp"

namespace eastsim::activity {

/// For a chain that carries two states: a solution with just their crossing, unless that is broad.
std::optional<Solution> narrow_crossing(const Problem& problem, const Accuracy& accuracy,
                                        Mps& chain);

}  // namespace eastsim::activity
