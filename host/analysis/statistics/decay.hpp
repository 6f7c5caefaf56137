// Time scales of a falling curve. Between samples it is taken as a stretched exponential.
#pragma once

#include <span>

#include "base/text.hpp"

namespace eastsim::stats {

/// The time at which the curve first reaches 1/e. It is kNone unless two samples after t = 0 lie on
/// either side of that level.
double relaxation_time(std::span<const double> times, std::span<const double> decay);
/// The same as relaxation_time(), for any level between 0 and 1.
double crossing_time(std::span<const double> times, std::span<const double> decay, double level);

/// When a curve that ends above a level would reach it, if it went on as the stretched exponential
/// that joins its last sample to the one a decade before. It is kNone if the curve is not falling.
double extrapolated_crossing(std::span<const double> times, std::span<const double> decay,
                             double level);

/// A bound on the relative error that interpolation adds to a relaxation time, which must be
/// finite.
double interpolation_error(std::span<const double> times, std::span<const double> decay,
                           double relaxation_time);

struct StretchingFit {
  enum class MissingSamples { nothing, early_samples, late_samples, dense_samples };

  double exponent = kNone;
  MissingSamples missing = MissingSamples::nothing;
};

/// The least-squares slope of ln(-ln P) against ln t, over the whole stretch of time in which the
/// interpolated curve falls from 0.9 to 0.1. It is continuous in the data. A curve that ends
/// between 0.2 and 0.1 is extended along its last slope.
StretchingFit fit_stretching(std::span<const double> times, std::span<const double> decay);

}  // namespace eastsim::stats
