// How many flips of the model a run stands for. The quick engines perform only a few of them.
#pragma once

#include <span>

#include "model/setup/setup.hpp"

namespace eastsim {

/// The flips of some finished replicas of one setup, whether performed or hidden. A trajectory has
/// counted them. Otherwise they follow from the measured densities, as if the spins were
/// independent, which in equilibrium they are. The result is kNone if no density is measured.
double estimated_flips(std::span<const Replica> replicas);

}  // namespace eastsim
