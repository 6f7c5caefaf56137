#include "experiments/cooling/figures.hpp"

#include <algorithm>
#include <cmath>

#include "figures/binning.hpp"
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

/// The heat capacity along one leg, in bins of steps. Its mean over a bin follows from the
/// densities at the two ends, so the errors of the steps between them cancel.
std::vector<Datum> binned_capacity(const Table& leg, std::size_t fewest_bins,
                                   std::vector<std::string>& omissions) {
  std::vector<Datum> steps = data_of(leg, "T_mid", "heat_capacity");
  for (std::size_t row = 0; row < steps.size(); ++row)
    steps[row].width = 2 * std::abs(leg.number(row, "T") - steps[row].x);
  const auto error_from_ends = [&](std::size_t first, std::size_t end) {
    return std::hypot(leg.number(first == 0 ? 0 : first - 1, "density_err"),
                      leg.number(end - 1, "density_err")) /
           (steps[first].width * static_cast<double>(end - first));
  };
  return binned(steps, omissions, {.fewest_bins = fewest_bins, .known_error = error_from_ends});
}

/// In the figure of the heat capacity, the steps that remember the start are open points beside the
/// line.
Figure ramp_figure(std::string name, const std::vector<Table>& tables, const char* x, const char* y,
                   Axis up, double (*in_equilibrium)(double)) {
  const bool is_capacity = y == std::string_view("heat_capacity");
  std::vector<std::string> omissions;
  const auto data_in = [&](const Table& leg) {
    return is_capacity ? binned_capacity(leg, Binning().fewest_bins, omissions)
                       : data_of(leg, x, y);
  };
  const Table& table = table_named(tables, "cooling");
  Panel panel{temperature_axis(table_named(tables, "summary")), std::move(up)};
  for (const Group& group : sweep_groups(panel, table, "rate", "rate")) {
    // The column is empty for a model whose time scale is not known.
    const bool is_known = !std::isnan(group.table.number(0, "remembers_start"));
    const Table legs =
        is_capacity && is_known ? group.table.where("remembers_start", 0.0) : group.table;
    if (is_capacity)
      panel.curves.push_back(
          {binned_capacity(group.table.where("remembers_start", 1.0), 1, omissions),
           Mark::open_points,
           group.colour,
           {},
           group.symbol});
    const std::vector<Datum> cooling = data_in(legs.where("leg", "cool"));
    const std::vector<Datum> heating = data_in(legs.where("leg", "heat"));
    panel.curves.insert(panel.curves.end(),
                        {{cooling, Mark::band, group.colour},
                         {cooling, Mark::line, group.colour, group.title, group.symbol, true},
                         {heating, Mark::band, group.colour},
                         {heating, Mark::dashes, group.colour, {}, group.symbol}});
  }
  const auto [coldest, hottest] = std::ranges::minmax(table.numbers(x));
  const double low = std::max(coldest, std::min(0.03, hottest / 2));
  Curve& line = panel.curves.emplace_back(Curve{{}, Mark::dots, "#000000", "equilibrium"});
  for (int i = 0; i <= 200; ++i) {
    const double at = low * std::pow(hottest / low, i / 200.0);
    line.data.push_back({at, in_equilibrium(at)});
  }
  if (!table.where("leg", "heat").rows.empty()) panel.explain(Mark::dashes, "reheating");
  if (is_capacity && !table.where("remembers_start", 1.0).rows.empty())
    panel.explain(Mark::open_points, "start not forgotten");
  return {.name = std::move(name), .panels = {panel}, .omissions = omissions};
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
  if (const std::vector<Datum>& data = fictive.curves[0].data; data.size() == 1)
    fictive.x = {fictive.x.label, true, data[0].x / 20, data[0].x * 20};
  Figure frozen{"fictive", {fictive}};
  const std::vector<Datum>& rates = fictive.curves[0].data;
  frozen.note_selection(
      std::ranges::count_if(rates, [](const Datum& d) { return std::isfinite(d.y); }), rates.size(),
      "rates");
  return {ramp_figure("cooling", tables, "T", "density", {"density of up-spins", true, 0.7 * least},
                      equilibrium_density),
          ramp_figure("heat_capacity", tables, "T_mid", "heat_capacity", {"heat capacity"},
                      equilibrium_capacity),
          frozen};
}

}  // namespace eastsim::plot
