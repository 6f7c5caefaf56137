// The correlation and the response between a waiting time and a later one.
#pragma once

#include "experiment/chains.hpp"
#include "experiment/quench_theory.hpp"

namespace eastsim {

/// One point of a quench, and its replicas.
struct Quenched {
  const Chains& chains;
  const Point& point;
  const stats::Jackknife& sums;
  std::optional<double> eps0;  ///< of a random start
};

void add_two_time_rows(const Quenched& run, const std::vector<double>& times,
                       QuenchTheory& prediction, Rows& table, Output& out);

}  // namespace eastsim
