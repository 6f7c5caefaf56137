// Figures that draw one column of the summary against another.
#pragma once

#include "figures/figure.hpp"

namespace eastsim::plot {

/// A column of the summary, as a figure names it.
std::string name_of_column(const Table& summary, const std::string& column);

/// Draws the column y against x in a panel that has only its axes so far. Each combination of the
/// `others` gets a curve. If `place` is given, a row is drawn at place(x).
Figure comparison_figure(const Table& summary, const std::string& x, const std::string& y,
                         const std::vector<std::string>& others, Panel panel,
                         double (*place)(double) = nullptr);

/// Adds the blocked share against eps or T, if several of those were run and any site is blocked.
void add_blocked_figure(const Table& summary, const std::vector<std::string>& swept, Figures& all);

}  // namespace eastsim::plot
