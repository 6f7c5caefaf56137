// The figures of `theory activity`.
#pragma once

#include "figures/figure.hpp"

namespace eastsim::plot {

/// From the tables activity, profile and transition, any of which may have no rows.
Figures activity_figures(const std::vector<Table>& tables, unsigned dimension);

}  // namespace eastsim::plot
