#include "experiments/passage/figures.hpp"

#include "figures/panels.hpp"

namespace eastsim::plot {
namespace {

/// Draws the down-flips with lines and the up-flips with dashes.
Panel flips_panel(Panel panel, const Table& passage, const char* x, const char* y) {
  for (const Group& group : sweep_groups(panel, passage)) {
    Group down = group;
    Group up = group;
    down.table = group.table.where("flip", "down");
    up.table = group.table.where("flip", "up");
    if (!down.table.rows.empty()) up.title.clear();
    for (const auto& [series, line] : {std::pair{&down, Mark::line}, {&up, Mark::dashes}}) {
      if (series->table.rows.empty()) continue;
      panel.curves.push_back(series->curve(x, y, line));
      panel.curves.push_back(series->titled(x, y, Mark::points));
    }
  }
  if (!passage.where("flip", "down").rows.empty()) panel.explain(Mark::line, "down-flip");
  if (!passage.where("flip", "up").rows.empty()) panel.explain(Mark::dashes, "up-flip");
  return panel;
}

}  // namespace

Figures passage_figures(const std::vector<Table>& tables) {
  const Table& passage = table_named(tables, "passage");
  Figures all{{"passage", {passage_panel(passage)}}};
  if (reaches_cold(passage)) {
    const Panel axes{{"scaled distance ε*d*", true},
                     {"scaled passage time ε *t*^{*T* ln 2}", true}};
    all.push_back({"scaled", {flips_panel(axes, passage, "d_scaled", "tau_scaled")}});
  }
  return all;
}

Panel passage_panel(const Table& passage) {
  return flips_panel({{"distance *d*", true}, {"mean first passage time", true}}, passage, "d",
                     "mean");
}

}  // namespace eastsim::plot
