// The time scales of persistence in equilibrium. One that the data do not support is empty, with a
// warning.
#pragma once

#include "analysis/statistics/jackknife.hpp"
#include "experiments/sample_times.hpp"
#include "plan/experiment.hpp"

namespace eastsim {

/// Returns tau for Count::persistent_up, and tau0 for Count::persistent_down.
stats::Estimate decay_time(const Point& point, const stats::Jackknife& sums, core::Count which,
                           const SamplingAdvice& advice, Output& out);

stats::Estimate stretching_exponent(const Point& point, const stats::Jackknife& sums,
                                    const SamplingAdvice& advice, Output& out);

}  // namespace eastsim
