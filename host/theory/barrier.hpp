// Energy barriers on the open chain with a clamped up-spin on its left.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace eastsim::theory {

/// The fewest excited spins with which a domain of this length can vanish.
unsigned barrier_height(std::uint64_t distance);

/// The paper's l(h, k): how far right the last of k up-spins can get on a path of height h.
std::uint64_t furthest_reach(unsigned height, unsigned spins);

/// A lowest path: the configurations from 10…01 to 10…00, one flip apart, each with the clamped
/// spin first.
std::vector<std::string> lowest_path(std::uint32_t distance);

}  // namespace eastsim::theory
