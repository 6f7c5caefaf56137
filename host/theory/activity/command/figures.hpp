// The figures of `theory activity`.
#pragma once

#include "figures/figure.hpp"
#include "theory/activity/request.hpp"

namespace eastsim::plot {

/// Draws from the tables activity, profile and transition, any of which may have no rows.
Figures activity_figures(const std::vector<Table>& tables,
                         const activity::ActivityRequest& request);

}  // namespace eastsim::plot
