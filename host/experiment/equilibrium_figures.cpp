#include "experiment/equilibrium_figures.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "experiment/persistence_map.hpp"
#include "report/panels.hpp"

namespace eastsim::plot {
namespace {

Figure relaxation_figure(const Table& relaxation) {
  if (is_large_sweep(relaxation, "eps")) {
    const auto part = [&](const char* column, const char* label) {
      return sweep_panel(relaxation, "t", column, {kTime, true}, {label, false, -0.03, 1.03});
    };
    return stacked("relaxation", {part("P1", "{/:Italic P}_1"), part("C", "{/:Italic C}"),
                                  part("P0", "{/:Italic P}_0")});
  }
  Panel panel = sweep_panel(relaxation, "t", "P1", {kTime, true},
                            {"relaxation function", false, -0.03, 1.03});
  for (const Group& group : groups(relaxation, "eps", "ε")) {
    panel.curves.push_back(group.curve("t", "C", Mark::line));
    panel.curves.push_back(group.curve("t", "P0", Mark::dashes));
  }
  panel.explain(Mark::points, "{/:Italic P}_1");
  panel.explain(Mark::line, "{/:Italic C}");
  panel.explain(Mark::dashes, "{/:Italic P}_0");
  return {"relaxation", {panel}};
}

Panel relaxation_time_panel(const Table& summary, const Table* fit) {
  Panel panel{{"1/{/:Italic T}"}, {"relaxation time τ", true}, {}, "top left"};
  std::vector<Datum> times = data_of(summary, "eps", "tau");
  for (Datum& d : times) d.x = -std::log(d.x);
  panel.curves.push_back({times, Mark::points, colour(0, 2), "measured"});
  if (fit == nullptr || fit->rows.empty()) return panel;
  Curve line{{},
             Mark::line,
             colour(1, 2),
             fmt::format("exp({{/:Italic a + b/T + c/T}}^2), {{/:Italic c}} = {:.2f} ± {:.2f}",
                         fit->number(0, "c"), fit->number(0, "c_err"))};
  Curve paper{{},
              Mark::dashes,
              "#000000",
              fmt::format("exp({:.2f}/{{/:Italic T}}^2), the paper", fit->number(0, "c_paper"))};
  Curve proved{{},
               Mark::dots,
               "#000000",
               fmt::format("exp({:.2f}/{{/:Italic T}}^2), proved for {{/:Italic T}} → 0",
                           fit->number(0, "c_proved"))};
  const auto [first, last] = std::ranges::minmax(times, {}, &Datum::x);
  for (int i = 0; i <= 50; ++i) {
    const double x = std::lerp(first.x, last.x, i / 50.0);
    line.data.push_back(
        {x, std::exp(fit->number(0, "a") + x * (fit->number(0, "b") + x * fit->number(0, "c")))});
    paper.data.push_back({x, std::exp(fit->number(0, "c_paper") * x * x)});
    proved.data.push_back({x, std::exp(fit->number(0, "c_proved") * x * x)});
  }
  panel.curves.insert(panel.curves.end(), {line, paper, proved});
  return panel;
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
      for (const Group& time : groups(group.table, "t", "{/:Italic t}", kDrawnCorrelations)) {
        panel.curves.insert(panel.curves.end(),
                            {time.curve(x, y, Mark::band), time.titled(x, y, Mark::line)});
      }
      return lone(panel);
    });
  };
  at_some_times("spatial", "r", "G4", {"distance {/:Italic r}", false, 0},
                {"{/:Italic G}_4({/:Italic r}, {/:Italic t})"});
  at_some_times("structure", "q", "S4", {"wave number {/:Italic q}", true},
                {"{/:Italic S}_4({/:Italic q}, {/:Italic t})", true});

  const Table& summary = table_named(tables, "summary");
  std::vector<Datum> at_tau = data_of(summary, "eps", "xi4_tau");
  if (at_tau.size() < 2) return all;
  for (Datum& d : at_tau) d.x = 1 / d.x;
  const auto [near, far] = std::ranges::minmax(at_tau, {}, &Datum::x);
  Panel panel{{"1/ε", true}, {"dynamic length ξ_4 at τ", true}, {}, "top left"};
  panel.curves = {
      {at_tau, Mark::points, colour(0, 2), "measured"},
      {{{near.x, far.y * near.x / far.x}, {far.x, far.y}}, Mark::dashes, "#555555", "∝ 1/ε"}};
  all.push_back({"length", {panel}});
  return all;
}

}  // namespace

Figures equilibrium_figures(const std::vector<Table>& tables) {
  const Table& relaxation = table_named(tables, "relaxation");
  const Table& summary = table_named(tables, "summary");
  Figures all;
  all.push_back(relaxation_figure(relaxation));
  all.push_back({"chi4", {sweep_panel(relaxation, "t", "chi4", {kTime, true}, {"χ_4", true})}});
  if (summary.rows.size() > 1)
    all.push_back({"tau", {relaxation_time_panel(summary, table_if(tables, "fit"))}});
  std::ranges::move(heterogeneity_figures(tables), std::back_inserter(all));
  add_map_figures(tables, all);
  return all;
}

}  // namespace eastsim::plot
