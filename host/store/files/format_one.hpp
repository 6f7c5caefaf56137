// Files of format 1 have no fingerprint. What they hold is checked against the start that their
// replica must have had, which follows from the seed, the size and the starting density.
#pragma once

#include <span>

#include "model/setup/setup.hpp"

namespace eastsim::store {

bool could_be_tallies_of(const Setup& setup, std::uint64_t replica,
                         std::span<const std::int64_t> tallies);
bool could_be_under_way(const Replica& saved);

}  // namespace eastsim::store
