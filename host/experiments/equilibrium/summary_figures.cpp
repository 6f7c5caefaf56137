#include "experiments/equilibrium/summary_figures.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "base/row.hpp"
#include "base/temperatures.hpp"
#include "figures/panels.hpp"
#include "model/graphs/bethe.hpp"
#include "model/graphs/graph.hpp"
#include "model/scales.hpp"

namespace eastsim::plot {
namespace {

/// The blocked share of the infinite tree, over the range of the column x.
Curve bethe_curve(const Table& summary, const std::string& x, std::uint32_t degree) {
  constexpr int kSteps = 600;
  const auto threshold = static_cast<std::uint32_t>(summary.number(0, "threshold"));
  const auto [least, most] = std::ranges::minmax(summary.numbers(x));
  Curve curve{{}, Mark::dashes, "#000000", "infinite Bethe lattice"};
  for (int step = 0; step <= kSteps; ++step) {
    const double value = std::lerp(least, most, 1.0 * step / kSteps);
    const double eps = x == "eps" ? value : eps_at_temperature(value);
    curve.data.push_back({value, blocked_share_of_tree(degree, threshold, up_density(eps))});
  }
  return curve;
}

}  // namespace

std::string name_of_column(const Table& summary, const std::string& column) {
  if (column == "sites")
    return std::ranges::max(summary.numbers("dimension")) > 1 ? "side *L*" : "size *N*";
  if (column == "eps") return "ε";
  if (column == "eps0") return "ε_0";
  if (column == kGivenTemperature) return "*T*";
  return column == "right_weight" ? "right weight" : column;
}

Figure comparison_figure(const Table& summary, const std::string& x, const std::string& y,
                         const std::vector<std::string>& others, Panel panel,
                         double (*place)(double)) {
  constexpr std::size_t kMostCurves = 12;
  std::map<std::vector<double>, Curve> curves;
  for (std::size_t row = 0; row < summary.rows.size(); ++row) {
    std::vector<double> values;
    std::string title;
    for (const std::string& column : others) {
      values.push_back(summary.number(row, column));
      title += (title.empty() ? "" : ", ") + name_of_column(summary, column) + " = " +
               short_number(values.back());
    }
    const double value = summary.number(row, x);
    curves[values].title = title;
    curves[values].data.push_back({place != nullptr ? place(value) : value, summary.number(row, y),
                                   summary.number(row, y + "_err")});
  }
  std::size_t index = 0;
  int drawn = 0;
  for (auto& [values, curve] : curves) {
    if (!is_selected(index++, curves.size(), kMostCurves)) continue;
    std::ranges::sort(curve.data, {}, &Datum::x);
    const std::string shade = colour(drawn, std::min(kMostCurves, curves.size()));
    if (curve.data.size() > 1) panel.curves.push_back({curve.data, Mark::line, shade});
    panel.curves.push_back({curve.data, Mark::points, shade, curve.title, drawn++, true});
  }
  Figure figure = single_panel(std::move(panel));
  figure.note_selection(kMostCurves, curves.size(), "curves");
  return figure;
}

void add_blocked_figure(const Table& summary, const std::vector<std::string>& swept, Figures& all) {
  if (count_values(summary, "eps") < 2 ||
      std::ranges::none_of(summary.numbers("blocked"), [](double share) { return share > 0; }))
    return;
  const std::string x = has_column(summary, kGivenTemperature) ? kGivenTemperature : "eps";
  Figure& figure = all.emplace_back(
      comparison_figure(summary, x, "blocked", swept,
                        {{name_of_column(summary, x)}, {"blocked share", false, -0.03, 1.03}}));
  figure.name = "blocked";
  const auto& graph = std::get<std::string>(summary.cell(0, "graph"));
  if (!names_regular_graph(graph) || count_values(summary, "threshold") != 1) return;
  // Lines between the points would hide the jump that the theory shows.
  std::vector<Curve>& curves = figure.panels[0].curves;
  std::erase_if(curves, [](const Curve& curve) { return curve.mark == Mark::line; });
  if (swept.empty()) curves[0].title = "simulation";
  curves.push_back(bethe_curve(summary, x, regular_degree(graph)));
}

}  // namespace eastsim::plot
