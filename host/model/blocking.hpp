// Bootstrap percolation: what remains when every site that could flip is turned up, again and
// again.
#pragma once

#include <cstdint>

#include "eastsim/core/model/facilitation_rule.hpp"

namespace eastsim {

/// The sites that can never flip, by their spin.
struct Blocked {
  std::uint32_t up = 0, down = 0;
};

/// On a periodic lattice, in time linear in its sites.
Blocked blocked_in(const core::Lattice& lattice, const core::Rule& rule, const std::uint64_t* up);

}  // namespace eastsim
