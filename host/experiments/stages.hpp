// A ring that is taken through a sequence of temperatures.
#pragma once

#include <vector>

#include "experiments/spin_sweep.hpp"

namespace eastsim {

inline constexpr double kMostStages = 1000;

struct StagePlan {
  double eps;
  /// Rising times from the start of the stage. The last one is its duration.
  std::vector<double> times;
};

/// A rough value of the lowest density at the end of a stage, from equilibrium at eps0.
double least_density(const SpinModel& model, double eps0, const std::vector<StagePlan>& stages);

/// A point that starts from equilibrium at eps0 and goes through the stages. Sample 0 is at time 0,
/// even if the first stage does not ask for it.
Point staged_ring(const SpinSweep& sweep, const SpinModel& model, double eps0,
                  std::vector<StagePlan> stages);

}  // namespace eastsim
