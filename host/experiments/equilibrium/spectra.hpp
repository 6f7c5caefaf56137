// The tables that follow from the shapes of the relaxation functions: the distribution of
// persistence times, and the susceptibility against frequency.
#pragma once

#include "analysis/output.hpp"
#include "analysis/spin_counts.hpp"

namespace eastsim {

/// Adds a row of persistence.csv for each interval between two samples after t = 0.
void add_persistence_rows(const Point& point, const stats::Jackknife& sums, Rows& table);

/// Adds a row of spectrum.csv for each frequency that the samples support. `correlations` has C at
/// each sample, with the errors of relaxation_at().
void add_spectrum_rows(const Point& point, const stats::Jackknife& sums,
                       const std::vector<stats::Estimate>& correlations, Rows& table);

}  // namespace eastsim
