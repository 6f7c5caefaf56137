// Conversions between rates, temperatures and the paper's scaled times.
#pragma once

#include <cmath>
#include <numbers>

#include "base/text.hpp"

namespace eastsim {

inline double up_density(double eps) { return eps / (1 + eps); }

/// The temperature at which the up-flip rate is eps. It is infinite at eps = 1, and negative above.
inline double temperature_of(double eps) { return -1 / std::log(eps); }

/// T ln 2, the power to which times are scaled.
inline double time_power(double eps) { return temperature_of(eps) * std::numbers::ln2; }

/// (t / t*)^(T ln 2) with the paper's t* = exp(1 / (T^2 ln 2)). It needs 0 < eps < 1.
inline double scaled_time(double eps, double time) {
  return eps > 0 && eps < 1 ? eps * std::pow(time, time_power(eps)) : kNone;
}

/// The terms of ln tau that grow faster than beta = 1/T. The first is proved, and the second is
/// suggested by the time that a length 1/eps takes to relax.
inline double leading_log_tau(double beta) {
  return (beta * beta / 2 + beta * std::log(beta)) * std::numbers::log2e;
}

/// nu = T ln t. It needs 0 < eps < 1.
inline double log_time(double eps, double time) {
  return eps > 0 && eps < 1 ? temperature_of(eps) * std::log(time) : kNone;
}

}  // namespace eastsim
