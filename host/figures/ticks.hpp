// Numbers for axes on which a renderer's own would be too few, or would collide.
#pragma once

#include "figures/figure.hpp"

namespace eastsim::plot {

/// Whether the axis's numbers would be too long if they were written out in full.
bool needs_powers(const Axis& axis);

/// Numbers for a logarithmic axis that is short, or that goes beyond 1e100. Its ends must be set.
/// Any other axis gets none.
std::vector<Tick> log_axis_numbers(const Axis& axis);

/// For a linear axis with long numbers, a round step that gives at most five of them. For any other
/// axis it is zero.
double step_of_long_numbers(const Axis& axis);

}  // namespace eastsim::plot
