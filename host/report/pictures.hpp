// Figures that are drawings of spins rather than curves.
#pragma once

#include <string>

#include "report/figure.hpp"

namespace eastsim::plot {

/// From the rows of one eps.
Figure history_figure(std::string name, const Table& history);

/// From the rows of one ratio.
Figure cascade_figure(std::string name, const Table& cascade);

/// From the table of `theory barrier --path`.
Figure paths_figure(std::string name, const Table& paths);

}  // namespace eastsim::plot
