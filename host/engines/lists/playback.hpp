// Applies flips to the replica of a trajectory, and counts what
// core/observables/trajectory_tallies.hpp describes.
#pragma once

#include "model/setup/flip_blocks.hpp"
#include "model/setup/setup.hpp"

namespace eastsim::cpu {

/// It takes each sample whose time the flips pass, and all that are left if these flips `are_last`.
/// Of the replica's progress it changes only the sample.
void play_back(std::span<const Flip> flips, bool are_last, Replica& replica);

}  // namespace eastsim::cpu
