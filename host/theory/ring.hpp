// Relaxation of a short ring, a small torus or a small graph, from the master equation.
#pragma once

#include <span>
#include <vector>

#include "model/small_system.hpp"

namespace eastsim::theory {

inline constexpr unsigned kLongestExactRing = 16;

struct RingState {
  double density, correlation, persistent_up, persistent_down;
};

/// Returns the state at each of the rising times. The start is equilibrium at eps0, without the
/// all-down state if that is frozen. The values are right to an absolute 1e-9, or else it
/// throws Unresolved.
std::vector<RingState> relax_ring(double eps, double eps0, const SmallSystem& system,
                                  std::span<const double> times);

}  // namespace eastsim::theory
