// The plots of quench.
#pragma once

#include <set>

#include "figures/figure.hpp"

namespace eastsim::plot {

/// The sample times at which the domains and the response are drawn. Those are all if they are few.
/// Otherwise they are a few near the middles of plateaus, or failing that any few.
std::set<double> drawn_times(const std::vector<double>& times, double eps);

Figures quench_figures(const std::vector<Table>& tables);

Panel staircase_panel(const Table& density);
Panel two_time_panel(const Table& two_time);

}  // namespace eastsim::plot
