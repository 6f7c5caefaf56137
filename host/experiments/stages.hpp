// A ring that is taken through a sequence of temperatures.
#pragma once

#include <vector>

#include "experiments/spin_sweep.hpp"

namespace eastsim {

inline constexpr double kMostStages = 1000;

struct StagePlan {
  double eps;
  std::vector<double> times;  ///< from its start, rising; the last is its duration
};

/// It starts from equilibrium at eps0. Sample 0 is at time 0, whether or not the first stage asks.
Point staged_ring(const SpinSweep& sweep, double eps0, std::vector<StagePlan> stages);

}  // namespace eastsim
