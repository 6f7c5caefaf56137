// The correlation and the response between a waiting time and a later one.
#pragma once

#include "experiment/chains.hpp"
#include "experiment/quench_theory.hpp"

namespace eastsim {

void add_two_time_rows(const Chains& chains, const Point& point, const stats::Jackknife& sums,
                       const std::vector<double>& times, QuenchTheory& prediction, Rows& table);

}  // namespace eastsim
