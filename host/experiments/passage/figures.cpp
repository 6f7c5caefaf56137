#include "experiments/passage/figures.hpp"

#include "figures/panels.hpp"

namespace eastsim::plot {

Figures passage_figures(const std::vector<Table>& tables) {
  return {{"passage", {passage_panel(table_named(tables, "passage"))}}};
}

Panel passage_panel(const Table& passage) {
  Panel panel{{"distance *d*", true}, {"mean first passage time", true}};
  for (const Group& group : sweep_groups(panel, passage)) {
    Group down = group;
    Group up = group;
    down.table = group.table.where("flip", "down");
    up.table = group.table.where("flip", "up");
    if (!down.table.rows.empty()) up.title.clear();
    for (const auto& [series, line] : {std::pair{&down, Mark::line}, {&up, Mark::dashes}}) {
      if (series->table.rows.empty()) continue;
      panel.curves.push_back(series->curve("d", "mean", line));
      panel.curves.push_back(series->titled("d", "mean", Mark::points));
    }
  }
  panel.explain(Mark::line, "down-flip");
  panel.explain(Mark::dashes, "up-flip");
  return panel;
}

}  // namespace eastsim::plot
