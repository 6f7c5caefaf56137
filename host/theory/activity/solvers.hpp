// The two ways to solve a Problem. Each is a pure function of its arguments.
#pragma once

#include "theory/activity/problem.hpp"

namespace eastsim::activity {

inline constexpr unsigned kMostExactSites = 24;
inline constexpr unsigned kMostDmrgSites = 1000;

/// Solves in the space of all configurations. The threads of the caller's arena share the matrix
/// products.
Solution solve_exactly(const Problem& problem, const Accuracy& accuracy);
/// The bytes of memory that solve_exactly() needs.
double exact_bytes(const Problem& problem);

/// Solves an open chain in the space of matrix product states.
Solution solve_by_dmrg(const Problem& problem, const Accuracy& accuracy);

}  // namespace eastsim::activity
