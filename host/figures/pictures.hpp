// The parts of figures that are drawings of spins rather than curves.
#pragma once

#include <string>

#include "figures/figure.hpp"

namespace eastsim::plot {

/// A curve of boxes, with no data yet.
Curve boxes(Mark mark, std::string colour, std::string title);

/// Adds those of the curves that have any data.
void add_boxes(Panel& panel, const std::vector<Curve>& curves);

}  // namespace eastsim::plot
