// Fits and interpolation.
#pragma once

#include <span>
#include <vector>

#include "analysis/statistics/jackknife.hpp"

namespace eastsim::stats {

/// Of the least-squares line. It does not exist for fewer than two points.
double slope(std::span<const double> x, std::span<const double> y);

/// Its standard error, from independent errors of y.
double slope_error(std::span<const double> x, std::span<const double> errors);

struct Polynomial {
  std::vector<Estimate> coefficients;  ///< the constant first
  double chi_squared = kNone;
};

/// Weighted by the errors of `y`, if all have one. Errors then grow by sqrt(chi^2 / dof) where
/// that exceeds 1; without weights they come from the scatter alone.
Polynomial fit_polynomial(std::span<const double> x, std::span<const Estimate> y, int degree);

}  // namespace eastsim::stats
