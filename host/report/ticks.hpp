// Numbers for logarithmic axes that are too short to show several powers of ten.
#pragma once

#include "report/figure.hpp"

namespace eastsim::plot {

/// Whether its numbers would be long if written out.
bool needs_powers(const Axis& axis);

/// At least three, for an axis with both its ends. None for one that is linear, or long enough.
std::vector<Tick> short_axis_numbers(const Axis& axis);

}  // namespace eastsim::plot
