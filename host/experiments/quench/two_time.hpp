// The correlation and the response between a waiting time and a later one.
#pragma once

#include "analysis/output.hpp"
#include "analysis/sums.hpp"
#include "experiments/quench/prediction.hpp"
#include "experiments/spin_sweep.hpp"

namespace eastsim {

/// One point of a quench, and its replicas.
struct QuenchPoint {
  const SpinModel& model;
  const Point& point;
  const stats::Jackknife& sums;
  std::optional<double> eps0;  ///< The eps of a random start. It is empty for a given start.
};

void add_two_time_rows(const QuenchPoint& run, const std::vector<double>& times,
                       QuenchTheory& prediction, Rows& table, Output& out);

}  // namespace eastsim
