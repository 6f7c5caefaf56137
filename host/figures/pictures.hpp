// The parts of figures that are drawings of spins rather than curves.
#pragma once

#include <string>

#include "figures/figure.hpp"

namespace eastsim::plot {

/// In one row, in room that add_boxes() leaves under the axis label.
inline constexpr const char* kKeyBelow =
    "at screen 0.52, character 0.3 center bottom vertical maxrows 1";

/// With no data yet.
Curve boxes(Mark mark, std::string colour, std::string title);

/// Those that have any.
void add_boxes(Panel& panel, const std::vector<Curve>& curves);

}  // namespace eastsim::plot
