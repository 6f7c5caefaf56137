// The figures of a run's tables.
#pragma once

#include <vector>

#include "report/figure.hpp"

namespace eastsim::plot {

Figures equilibrium_figures(const std::vector<Table>& tables);
Figures quench_figures(const std::vector<Table>& tables);
Figures passage_figures(const std::vector<Table>& tables);
Figures history_figures(const std::vector<Table>& tables);
Figures superdomain_figures(const std::vector<Table>& tables);
Figures comparison_figures(const std::vector<Table>& tables);

// Panels that the paper's figures use too.
Panel staircase_panel(const Table& density);
Panel two_time_panel(const Table& two_time);
Panel passage_panel(const Table& passage);
Panel persistence_panel(const Table& superdomain);
/// Each is for one eps.
Figure comparison_figure(std::string name, const Table& comparison, const Table& predictions);

}  // namespace eastsim::plot
