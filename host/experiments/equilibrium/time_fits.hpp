// Fits of the relaxation times against 1/T, over a whole sweep.
#pragma once

#include "experiments/spin_sweep.hpp"
#include "plan/experiment.hpp"

namespace eastsim {

/// Returns the summary of `equilibrium` as a table and, for three or more values of eps, the table
/// `fit`.
Analysis with_time_fits(const Table& summary, const SpinSweep& sweep);

}  // namespace eastsim
