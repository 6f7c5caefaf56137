// A measured value with its standard error.
#pragma once

#include <cmath>

#include "base/text.hpp"

namespace eastsim::stats {

/// A value or an error that the data do not support is kNone.
struct Estimate {
  double value = kNone;
  double error = kNone;
};

/// A power of two by which to divide numbers of this size before they are squared. It is 1 unless
/// the square could leave the range of a double, as that of a time of 1e288 would.
inline double unit_for(double size) {
  const double magnitude = std::abs(size);
  const bool is_extreme = std::isnormal(size) && (magnitude > 1e120 || magnitude < 1e-120);
  return is_extreme ? std::ldexp(1.0, std::ilogb(size)) : 1;
}

}  // namespace eastsim::stats
