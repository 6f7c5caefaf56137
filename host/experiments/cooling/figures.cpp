#include "experiments/cooling/figures.hpp"

#include <algorithm>
#include <cmath>

#include "figures/panels.hpp"
#include "model/scales.hpp"

namespace eastsim::plot {
namespace {

double equilibrium_density(double temperature) { return up_density(std::exp(-1 / temperature)); }

double equilibrium_capacity(double temperature) {
  const double c = equilibrium_density(temperature);
  return c * (1 - c) / (temperature * temperature);
}

/// The axis is logarithmic where a hot start would squeeze the freezing into a corner.
Axis temperature_axis(const Table& summary) {
  const double hottest = std::ranges::max(summary.numbers("T_from"));
  const double low = std::max(std::min(0.2, std::ranges::min(summary.numbers("T_from")) / 3),
                              std::ranges::min(summary.numbers("T_to")));
  const bool is_wide = hottest > 12 * low;
  return {"temperature *T*", is_wide, is_wide ? 0.95 * low : kNone};
}

/// With `marks_start`, the steps that remember the start are open points beside the line.
Panel ramp_panel(const std::vector<Table>& tables, const char* x, const char* y, Axis up,
                 double (*in_equilibrium)(double), bool marks_start = false) {
  const Table& table = table_named(tables, "cooling");
  Panel panel{temperature_axis(table_named(tables, "summary")), std::move(up)};
  for (Group group : sweep_groups(panel, table, "rate", "rate")) {
    const Table legs = marks_start ? group.table.where("remembers_start", 0.0) : group.table;
    if (marks_start) {
      group.table = group.table.where("remembers_start", 1.0);
      panel.curves.push_back(group.curve(x, y, Mark::open_points));
    }
    group.table = legs.where("leg", "cool");
    panel.curves.insert(panel.curves.end(),
                        {group.curve(x, y, Mark::band), group.titled(x, y, Mark::line)});
    group.table = legs.where("leg", "heat");
    panel.curves.insert(panel.curves.end(),
                        {group.curve(x, y, Mark::band), group.curve(x, y, Mark::dashes)});
  }
  const auto [coldest, hottest] = std::ranges::minmax(table.numbers(x));
  const double low = std::max(coldest, std::min(0.03, hottest / 2));
  Curve& line = panel.curves.emplace_back(Curve{{}, Mark::dots, "#000000", "equilibrium"});
  for (int i = 0; i <= 200; ++i) {
    const double at = low * std::pow(hottest / low, i / 200.0);
    line.data.push_back({at, in_equilibrium(at)});
  }
  if (!table.where("leg", "heat").rows.empty()) panel.explain(Mark::dashes, "reheating");
  if (marks_start && !table.where("remembers_start", 1.0).rows.empty())
    panel.explain(Mark::open_points, "start not forgotten");
  return panel;
}

}  // namespace

Figures cooling_figures(const std::vector<Table>& tables) {
  const Table& table = table_named(tables, "cooling");
  if (table.rows.empty()) return {};
  // The equilibrium density falls without end, so its curve is cut off to leave room for the data.
  double least = 1;
  for (const double density : table.numbers("density"))
    least = density > 0 ? std::min(least, density) : least;
  Panel fictive{{"cooling rate", true}, {"frozen fictive temperature"}};
  fictive.curves = {
      {data_of(table_named(tables, "summary"), "rate", "T_fictive"), Mark::points, colour(0, 2)}};
  Figure frozen{"fictive", {fictive}};
  const std::vector<Datum>& rates = fictive.curves[0].data;
  frozen.note_selection(
      std::ranges::count_if(rates, [](const Datum& d) { return std::isfinite(d.y); }), rates.size(),
      "rates");
  return {{"cooling",
           {ramp_panel(tables, "T", "density", {"density of up-spins", true, 0.7 * least},
                       equilibrium_density)}},
          {"heat_capacity",
           {ramp_panel(tables, "T_mid", "heat_capacity", {"heat capacity"}, equilibrium_capacity,
                       true)}},
          frozen};
}

}  // namespace eastsim::plot
