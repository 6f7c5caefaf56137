#include "experiments/superdomain/figures.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "figures/panels.hpp"
#include "figures/pictures.hpp"

namespace eastsim::plot {
namespace {

Panel persistence_panel(const Table& superdomain) {
  Panel panel{{"*d*_r", false, 0}, {"persistence and response", false, 0, 1.03}};
  for (const Group& group : sweep_groups(panel, superdomain, "ratio", "ε_0/ε")) {
    panel.curves.push_back(group.titled("dr", "P1", Mark::points));
    add_line_and_dashes(panel, group, "dr", "P0", "response");
  }
  panel.explain(Mark::points, "*P*_1");
  panel.explain(Mark::line, "*P*_0");
  panel.explain(Mark::dashes, "response");
  return panel;
}

}  // namespace

Figures superdomain_figures(const std::vector<Table>& tables) {
  Figures all;
  const Table& superdomain = table_named(tables, "superdomain");
  all.push_back({"superdomain", {persistence_panel(superdomain)}});
  add_each(all, table_named(tables, "lengths"), "ratio", [&](const Group& group) {
    const std::vector<Group> reaches = groups(group.table, "dr", "*d*_r", kDrawnReaches);
    Figure figure =
        single_panel(family_panel(reaches, "length", "P", {"superdomain length ε*d*", false, 0},
                                  {"probability density", true}));
    figure.note_selection(reaches.size(), superdomain.where("ratio", group.value).rows.size(),
                          "steps");
    return figure;
  });
  add_each(all, table_named(tables, "cascade"), "ratio",
           [](const Group& group) { return cascade_figure({}, group.table); });
  return all;
}

Figure cascade_figure(std::string name, const Table& cascade) {
  const double reach = cascade.number(0, "dr");
  const auto length = [&](std::size_t step, std::size_t i) {
    return cascade.number(step, fmt::format("length{}", i + 1));
  };
  const double end = length(0, 0) + length(0, 1) + length(0, 2);
  Panel panel{{"rescaled position ε*i*", false, -0.04 * end, 1.04 * end},
              {"", false, -0.1, 3.1},
              {},
              KeyPlace::below};
  Curve zones = boxes(Mark::box, colour(0, 2), fmt::format("zone, *d*_r = {:.2f}", reach));
  Curve old_spins = boxes(Mark::filled_box, "#000000", "superspin");
  Curve new_spins = boxes(Mark::filled_box, colour(1, 2), "new superspin");
  for (std::size_t step = 0; step < 3; ++step) {
    const double base = 2 - static_cast<double>(step);
    double position = 0;
    for (std::size_t spin = 0; spin < 4; ++spin) {
      const bool is_new = spin >= 1 && spin <= step;
      (is_new ? new_spins : old_spins).data.push_back({position, base + 0.58, base, 0.008 * end});
      panel.labels.push_back(
          {position, base + 0.72, fmt::format("{}{}", spin + 1, is_new ? "′" : "")});
      if (spin == 3) break;
      // Zones can overlap, so neighbours are drawn at different heights.
      const double floor = base + 0.16 * static_cast<double>(spin % 2);
      zones.data.push_back({position + reach / 2, floor + 0.16, floor, reach});
      position += length(step, spin);
    }
    panel.curves.push_back({{{panel.x.low, base}, {panel.x.high, base}}, Mark::line, "#777777"});
  }
  add_boxes(panel, {zones, old_spins, new_spins});
  panel.y.ticks = {{2.2, "before"}, {1.2, "step 1"}, {0.2, "step 2"}};
  panel.frame = Frame::x_axis;
  return {std::move(name), {panel}, kColumnWidth, 2.2};
}

}  // namespace eastsim::plot
