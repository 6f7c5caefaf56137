// A measured value with its standard error.
#pragma once

#include "base/text.hpp"

namespace eastsim::stats {

/// A value or an error that the data do not support is kNone.
struct Estimate {
  double value = kNone;
  double error = kNone;
};

}  // namespace eastsim::stats
