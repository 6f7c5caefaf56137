// Relaxation of a short ring, from the master equation.
#pragma once

#include <span>
#include <vector>

namespace eastsim::theory {

inline constexpr unsigned kLongestExactRing = 16;

struct RingState {
  double density, correlation, persistent_up, persistent_down;
};

/// From equilibrium at eps0 without the all-down state, at rising times. Right to an absolute
/// 1e-9, or throws Unresolved.
std::vector<RingState> relax_ring(double eps, double eps0, unsigned sites,
                                  std::span<const double> times);

}  // namespace eastsim::theory
