#include "experiments/equilibrium/figures.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "experiments/equilibrium/summary_figures.hpp"
#include "experiments/equilibrium/time_figures.hpp"
#include "experiments/persistence_map.hpp"
#include "figures/binning.hpp"
#include "figures/panels.hpp"
#include "model/scales.hpp"

namespace eastsim::plot {
namespace {

Figure relaxation_figure(const Table& relaxation) {
  if (is_large_sweep(relaxation, "eps")) {
    const auto part = [&](const char* column, const char* label) {
      return sweep_panel(relaxation, "t", column, {kTime, true}, {label, false, -0.03, 1.03});
    };
    return stacked("relaxation", {part("P1", "*P*_1"), part("C", "*C*"), part("P0", "*P*_0")});
  }
  Panel panel = sweep_panel(relaxation, "t", "P1", {kTime, true},
                            {"relaxation function", false, -0.03, 1.03});
  for (const Group& group : groups(relaxation, "eps", "ε"))
    add_line_and_dashes(panel, group, "t", "C", "P0");
  panel.explain(Mark::points, "*P*_1");
  panel.explain(Mark::line, "*C*");
  panel.explain(Mark::dashes, "*P*_0");
  return {"relaxation", {panel}};
}

Figure persistence_figure(const std::vector<Table>& tables) {
  const Panel curves = sweep_panel(table_named(tables, "relaxation"), "t", "P", {kTime, true},
                                   {"persistence *P*", false, -0.03, 1.03});
  std::vector<std::string> omissions;
  const Panel densities =
      distribution_panel(table_named(tables, "persistence"), "−d*P* / d ln *t*", omissions);
  if (table_named(tables, "persistence").rows.empty()) return {"persistence", {curves}};
  Figure figure = stacked("persistence", {curves, densities});
  figure.omissions = omissions;
  return figure;
}

Figure spectrum_figure(const Table& spectrum) {
  const Axis across{"frequency ω", true};
  return stacked("spectrum", {sweep_panel(spectrum, "omega", "chi_real", across, {"χ′(ω)"}),
                              sweep_panel(spectrum, "omega", "chi_imag", across, {"χ″(ω)"})});
}

/// The errors of chi4 are wide and shared by neighbouring times, so they are drawn as a band.
Panel four_point_panel(const Table& relaxation) {
  Panel panel{{kTime, true}, {"four-point susceptibility χ_4", true}};
  for (const Group& group : sweep_groups(panel, relaxation)) {
    panel.curves.push_back(group.curve("t", "chi4", Mark::band));
    panel.curves.push_back(
        group.titled("t", "chi4", group.table.rows.size() > 1 ? Mark::line : Mark::points));
  }
  return panel;
}

bool has_library(const Table& summary) {
  return std::ranges::any_of(summary.numbers("library_scatter"),
                             [](double scatter) { return !std::isnan(scatter); });
}

/// Figures for the cold, where the curves of a sweep are hundreds of decades apart.
Figures cold_figures(const std::vector<Table>& tables) {
  const Table& relaxation = table_named(tables, "relaxation");
  const Table& summary = table_named(tables, "summary");
  if (!is_east_chain(tables) || !reaches_cold(summary)) return {};
  Panel scaled{{"scaled time ε *t*^{*T* ln 2}", true}, {"*C*", false, -0.03, 1.03}};
  for (const Group& group : sweep_groups(scaled, relaxation)) {
    scaled.curves.insert(scaled.curves.end(), {group.curve("t_scaled", "C", Mark::band),
                                               group.titled("t_scaled", "C", Mark::line)});
  }
  Panel decay{{"*t* / τ", true, 1e-12}, {"*P*_1", false, -0.03, 1.03}};
  for (const Group& group : sweep_groups(decay, relaxation)) {
    const Table row = summary.where("eps", group.value);
    for (Curve curve : {group.curve("t", "P1", Mark::band), group.titled("t", "P1", Mark::line)}) {
      for (Datum& d : curve.data) d.x /= row.rows.empty() ? kNone : row.number(0, "tau");
      decay.curves.push_back(std::move(curve));
    }
  }
  return {{"decay", {decay}}, {"scaled", {scaled}}};
}

Panel length_panel(const std::vector<Table>& tables) {
  const Table& summary = table_named(tables, "summary");
  const auto inverse = [](double eps) { return 1 / eps; };
  const std::vector<Datum> at_tau = against(inverse, summary, "xi4_tau");
  Panel panel{
      {"1/ε", true}, {"dynamic length ξ_4", true}, {{at_tau, Mark::points, colour(0, 2), "at τ"}}};
  if (!is_east_chain(tables)) {
    panel.curves.push_back(
        {against(inverse, summary, "xi4_tau0"), Mark::points, colour(1, 2), "at τ_0", 1});
  } else if (at_tau.size() > 1) {
    const auto [near, far] = std::ranges::minmax(at_tau, {}, &Datum::x);
    panel.curves.push_back(
        {{{near.x, far.y * near.x / far.x}, {far.x, far.y}}, Mark::dashes, "#555555", "∝ 1/ε"});
  }
  return panel;
}

/// Returns twice the greatest distance at which any G4 stands clear of zero, or nothing if that is
/// the whole range.
double range_of_correlations(const Panel& panel) {
  double furthest = 5;
  for (const Curve& curve : panel.curves) {
    for (const Datum& d : curve.data) {
      if (!(d.y > 0.01 * curve.data[0].y) || d.y < d.error) break;
      furthest = std::max(furthest, d.x);
    }
  }
  return 2 * furthest < panel.curves[0].data.back().x ? 2 * furthest : kNone;
}

Figures heterogeneity_figures(const std::vector<Table>& tables) {
  const Table* lengths = table_if(tables, "heterogeneity");
  if (lengths == nullptr) return {};
  Figures all{
      {"xi4",
       {sweep_panel(*lengths, "t", "xi4", {kTime, true}, {"dynamic length ξ_4", false, 0})}}};
  const auto at_some_times = [&](const char* table, const char* x, const char* y,
                                 const Axis& across, const Axis& up) {
    add_each(all, table_named(tables, table), "eps", [&](const Group& group) {
      Panel panel{across, up};
      const std::vector<Group> times = groups(group.table, "t", "*t*", kDrawnCorrelations);
      for (const Group& time : times) {
        panel.curves.insert(panel.curves.end(),
                            {time.curve(x, y, Mark::band), time.titled(x, y, Mark::line)});
      }
      if (x == std::string_view("r")) panel.x.high = range_of_correlations(panel);
      Figure figure = single_panel(panel);
      figure.note_selection(times.size(), lengths->where("eps", group.value).rows.size(), "times");
      return figure;
    });
  };
  at_some_times("spatial", "r", "G4", {"distance *r*", false, 0}, {"*G*_4(*r*, *t*)"});
  at_some_times("structure", "q", "S4", {"wave number *q*", true}, {"*S*_4(*q*, *t*)", true});
  if (table_named(tables, "summary").rows.size() > 1)
    all.push_back({"length", {length_panel(tables)}});
  return all;
}

}  // namespace

Figures equilibrium_figures(const std::vector<Table>& tables) {
  const Table& relaxation = table_named(tables, "relaxation");
  const Table& summary = table_named(tables, "summary");
  Figures all;
  all.push_back(relaxation_figure(relaxation));
  all.push_back(persistence_figure(tables));
  if (const Table& spectrum = table_named(tables, "spectrum"); !spectrum.rows.empty())
    all.push_back(spectrum_figure(spectrum));
  std::ranges::move(cold_figures(tables), std::back_inserter(all));
  // Engines with a library have no chi4 at all.
  if (!has_library(summary)) all.push_back({"chi4", {four_point_panel(relaxation)}});
  if (summary.rows.size() > 1) all.push_back(relaxation_time_figure(tables));
  add_blocked_figure(summary, {}, all);
  std::ranges::move(heterogeneity_figures(tables), std::back_inserter(all));
  add_map_figures(tables, all);
  return all;
}

}  // namespace eastsim::plot
