// The time scales of persistence in equilibrium. One that the data do not support is empty, with a
// warning.
#pragma once

#include "analysis/statistics/jackknife.hpp"
#include "experiments/sample_times.hpp"
#include "plan/experiment.hpp"

namespace eastsim {

struct DecayTimes {
  /// The times at which P1, P0 and P fall to 1/e.
  stats::Estimate tau, tau0, tau_all;
  /// The stretching exponents of P1 and P0.
  stats::Estimate stretch, stretch0;
  std::vector<std::string> warnings;
};

DecayTimes decay_times(const Point& point, const stats::Jackknife& sums,
                       const SamplingAdvice& advice);

}  // namespace eastsim
