// Least-squares fits of lines and polynomials.
#pragma once

#include <span>
#include <vector>

#include "analysis/statistics/jackknife.hpp"

namespace eastsim::stats {

/// The slope of the least-squares line, or kNone for fewer than two points.
double slope(std::span<const double> x, std::span<const double> y);

/// The standard error of that slope, if the errors of y are independent.
double slope_error(std::span<const double> x, std::span<const double> errors);

struct Polynomial {
  std::vector<Estimate> coefficients;  ///< The constant term comes first.
  double chi_squared = kNone;
};

/// The fit is weighted by the errors of `y` if every point has one. The errors of the coefficients
/// are then multiplied by sqrt(chi^2 / dof) where that exceeds 1. Without weights, they come from
/// the scatter alone.
Polynomial fit_polynomial(std::span<const double> x, std::span<const Estimate> y, int degree);

}  // namespace eastsim::stats
