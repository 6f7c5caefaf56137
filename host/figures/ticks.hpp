// Numbers for axes on which gnuplot's own would be too few, or would collide.
#pragma once

#include "figures/figure.hpp"

namespace eastsim::plot {

/// Whether its numbers would be long if written out.
bool needs_powers(const Axis& axis);

/// At least three, for an axis with both its ends. None for one that is linear, or long enough.
std::vector<Tick> short_axis_numbers(const Axis& axis);

/// A round step that gives a linear axis of long numbers at most five of them, or else zero.
double step_of_long_numbers(const Axis& axis);

}  // namespace eastsim::plot
