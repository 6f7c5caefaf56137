// Finds blocked sites by bootstrap percolation: every site that could flip is turned up, again and
// again, and the sites that never can are blocked.
#pragma once

#include <cstdint>

#include "eastsim/core/model/facilitation_rule.hpp"

namespace eastsim {

/// The numbers of up-spins and of down-spins that can never flip.
struct Blocked {
  std::uint32_t up = 0, down = 0;
};

/// The lattice must be periodic and the rule monotone. A graph needs its table. The time is linear
/// in the number of sites and their neighbours.
Blocked blocked_in(const core::Lattice& lattice, const core::Rule& rule, const std::uint64_t* up,
                   const std::uint32_t* graph = nullptr);

}  // namespace eastsim
