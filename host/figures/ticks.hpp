// Numbers for axes on which a renderer's own would be too few, or would collide.
#pragma once

#include "figures/figure.hpp"

namespace eastsim::plot {

/// Whether the axis's numbers would be too long if they were written out in full.
bool needs_powers(const Axis& axis);

/// Numbers for a logarithmic axis that is short or long, has a step, or goes beyond 1e100. Its ends
/// must be set. Any other axis gets none.
std::vector<Tick> log_axis_numbers(const Axis& axis);

/// For a linear axis, a round step at which its numbers do not collide across a column: at most
/// seven of them, or five long ones. For a logarithmic axis it is zero.
double step_of_numbers(const Axis& axis);

}  // namespace eastsim::plot
