// The parts of figures that are drawings of spins rather than curves.
#pragma once

#include <string>

#include "figures/figure.hpp"

namespace eastsim::plot {

/// With no data yet.
Curve boxes(Mark mark, std::string colour, std::string title);

/// Those that have any.
void add_boxes(Panel& panel, const std::vector<Curve>& curves);

}  // namespace eastsim::plot
