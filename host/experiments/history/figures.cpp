#include "experiments/history/figures.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "figures/binning.hpp"
#include "figures/panels.hpp"
#include "figures/pictures.hpp"

namespace eastsim::plot {
namespace {

Figure mobility_figure(const Table& mobility) {
  Panel panel{{"share of the time spent up, *m*", true}, {"*m P*(*m*; *t*)", true}};
  const std::vector<Group> times = groups(mobility, "t", "*t*", 3);
  std::vector<std::string> omissions;
  for (const Group& group : times) {
    Curve& curve = panel.curves.emplace_back(group.titled("m", "P", Mark::points));
    for (std::size_t row = 0; row < curve.data.size(); ++row) {
      const double width =
          std::log(group.table.number(row, "m_high") / group.table.number(row, "m_low"));
      curve.data[row].y /= width;
      curve.data[row].error /= width;
    }
    curve.data = binned_in_logarithm(group.table, "m_low", "m_high", curve.data, omissions,
                                     {.is_logarithmic = true});
  }
  Figure figure = single_panel(panel);
  figure.omissions = omissions;
  figure.note_selection(times.size(), count_values(mobility, "t"), "times");
  return figure;
}

}  // namespace

Figures history_figures(const std::vector<Table>& tables) {
  Figures all;
  add_each(all, table_named(tables, "history"), "eps", [&](const Group& group) {
    Figure figure = history_figure({}, group.table);
    // The intervals lie between the times of the integrals.
    const std::size_t times =
        table_named(tables, "integrals").where("eps", group.value).rows.size();
    figure.note_selection(kDrawnIntervals, times - 1, "intervals");
    return figure;
  });
  add_each(all, table_named(tables, "mobility"), "eps",
           [](const Group& group) { return mobility_figure(group.table); });
  return all;
}

Figure history_figure(std::string name, const Table& history) {
  constexpr double kRowHeight = 0.82;
  const double eps = history.number(0, "eps");
  const double log_c = std::log(eps / (1 + eps));
  const std::vector<Group> rows = groups(history, "t_end", "*t*", kDrawnIntervals);
  const auto count = static_cast<double>(rows.size());
  const double last_site = std::ranges::max(history.numbers("site"));
  Panel panel{{"site", false, -1, last_site + 1},
              {"end of the interval", false, 0, count},
              {},
              KeyPlace::below};
  Curve moving = boxes(Mark::box, colour(0, 2), "log mean spin, *c*^2 to 1");
  Curve persistent = boxes(Mark::filled_box, "#000000", "persistent");
  for (const Group& row : rows) {
    const double base = count - 1 - row.symbol;
    const double middle = base + kRowHeight / 2;
    panel.curves.push_back({{{-1, base}, {last_site + 1, base}}, Mark::line, "#777777"});
    panel.curves.push_back({{{-1, middle}, {last_site + 1, middle}},
                            Mark::dashes,
                            "#777777",
                            row.symbol == 0 ? "equilibrium, *c*" : ""});
    const int decade = decade_of(row.value);
    panel.y.ticks.push_back(
        {middle, fmt::format("{:.2f}×10^{{{}}}", row.value / std::pow(10, decade), decade)});
    for (std::size_t i = 0; i < row.table.rows.size(); ++i) {
      const double height = 1 - std::log(row.table.number(i, "magnetization")) / (2 * log_c);
      if (!(height > 0)) continue;
      (row.table.number(i, "persistent") != 0 ? persistent : moving)
          .data.push_back({row.table.number(i, "site"), base + kRowHeight * height, base, 1});
    }
  }
  add_boxes(panel, {moving, persistent});
  panel.frame = Frame::x_axis;
  return {std::move(name), {panel}, kPageWidth, 0.6 + 0.33 * count};
}

}  // namespace eastsim::plot
