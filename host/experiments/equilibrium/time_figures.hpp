// The figure of the relaxation times against 1/T, with their fits.
#pragma once

#include "figures/figure.hpp"

namespace eastsim::plot {

/// Whether all rows are of the East chain. Under other rules, tau and tau0 differ by powers of eps.
bool is_east_chain(const std::vector<Table>& tables);

/// The values of a column that are not empty, against a function of eps.
std::vector<Datum> against(double (*of_eps)(double), const Table& summary, const char* column);

/// Of the Arrhenius law and the parabola, it draws the simpler one that chi-squared accepts.
Figure relaxation_time_figure(const std::vector<Table>& tables);

}  // namespace eastsim::plot
