// Fits and interpolation.
#pragma once

#include <span>
#include <vector>

#include "stats/jackknife.hpp"

namespace eastsim::stats {

/// Of the least-squares line. It does not exist for fewer than two points.
double slope(std::span<const double> x, std::span<const double> y);

/// Its standard error, from independent errors of y.
double slope_error(std::span<const double> x, std::span<const double> errors);

/// Linear between the neighbours of `at` in the rising `x`. It does not exist outside them.
double interpolated(std::span<const double> x, std::span<const double> y, double at);

struct Polynomial {
  std::vector<Estimate> coefficients;  ///< the constant first
  double chi_squared = kNone;
};

/// Weighted by the errors of `y`, if all have one. Errors then grow by sqrt(chi^2 / dof) where
/// that exceeds 1; without weights they come from the scatter alone.
Polynomial fit_polynomial(std::span<const double> x, std::span<const Estimate> y, int degree);

/// When a decay first reaches 1/e, interpolated as a stretched exponential.
double relaxation_time(std::span<const double> times, std::span<const double> decay);

/// The exponent of a stretched exponential through the points where `chooser` is from 0.1 to 0.9.
/// Every jackknife sample of `decay` passes the same chooser, and so fits the same points.
double stretch_exponent(std::span<const double> times, std::span<const double> decay,
                        std::span<const double> chooser);

}  // namespace eastsim::stats
