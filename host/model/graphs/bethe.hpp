// Closed forms for a threshold on the Bethe lattice, which is an infinite regular tree.
#pragma once

#include <cstdint>

namespace eastsim {

/// The share of an infinite tree of this degree that a threshold blocks, if its spins are
/// independent and up with the chance `density`.
double blocked_share_of_tree(std::uint32_t degree, std::uint32_t threshold, double density);

/// The chance that at least `fewest` of so many independent trials succeed.
double binomial_tail(std::uint32_t trials, std::uint32_t fewest, double chance);

}  // namespace eastsim
