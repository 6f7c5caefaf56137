// The two ways to solve a Problem. Each is a pure function of its arguments.
#pragma once

#include "theory/activity/problem.hpp"

namespace eastsim::activity {

inline constexpr unsigned kMostExactSites = 24;
inline constexpr unsigned kMostDmrgSites = 1000;

/// Among all configurations. It shares its products among the threads of the caller's arena.
Solution solve_exactly(const Problem& problem, const Accuracy& accuracy);
/// The memory that it takes.
double exact_bytes(const Problem& problem);

/// Among matrix product states, for an open chain.
Solution solve_by_dmrg(const Problem& problem, const Accuracy& accuracy);

}  // namespace eastsim::activity
