#include "report/pictures.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace eastsim::plot {
namespace {

/// In one row, in room that add_boxes() leaves under the axis label.
constexpr const char* kKeyBelow = "at screen 0.52, character 0.3 center bottom vertical maxrows 1";

Curve boxes(Mark mark, std::string colour, std::string title) {
  return {{}, mark, std::move(colour), std::move(title)};
}

void add_boxes(Panel& panel, const std::vector<Curve>& curves) {
  std::ranges::copy_if(curves, std::back_inserter(panel.curves),
                       [](const Curve& curve) { return !curve.data.empty(); });
  panel.commands.emplace_back("set bmargin 5.2");
}

}  // namespace

Figure history_figure(std::string name, const Table& history) {
  constexpr double kRowHeight = 0.82;
  const double eps = history.number(0, "eps");
  const double log_c = std::log(eps / (1 + eps));
  const std::vector<Group> rows = groups(history, "t_end", "{/:Italic t}", 12);
  const auto count = static_cast<double>(rows.size());
  const double last_site = std::ranges::max(history.numbers("site"));
  Panel panel{
      {"site", false, -1, last_site + 1}, {"end of the interval", false, 0, count}, {}, kKeyBelow};
  Curve moving = boxes(Mark::box, colour(0, 2), "log mean spin, {/:Italic c}^2 to 1");
  Curve persistent = boxes(Mark::filled_box, "#000000", "persistent");
  for (const Group& row : rows) {
    const double base = count - 1 - row.symbol;
    const double middle = base + kRowHeight / 2;
    panel.curves.push_back({{{-1, base}, {last_site + 1, base}}, Mark::line, "#777777"});
    panel.curves.push_back({{{-1, middle}, {last_site + 1, middle}},
                            Mark::dashes,
                            "#777777",
                            row.symbol == 0 ? "equilibrium, {/:Italic c}" : ""});
    const double decade = std::floor(std::log10(row.value) + 1e-9);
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
  panel.has_frame = false;
  return {std::move(name), {panel}, 9, 1.5 + 0.45 * count};
}

Figure cascade_figure(std::string name, const Table& cascade) {
  const double reach = cascade.number(0, "dr");
  const auto length = [&](std::size_t step, std::size_t i) {
    return cascade.number(step, fmt::format("length{}", i + 1));
  };
  const double end = length(0, 0) + length(0, 1) + length(0, 2);
  Panel panel{{"rescaled position ε{/:Italic i}", false, -0.04 * end, 1.04 * end},
              {"", false, -0.1, 3.1},
              {},
              kKeyBelow};
  Curve zones =
      boxes(Mark::box, colour(0, 2), fmt::format("zone, {{/:Italic d}}_r = {:.2f}", reach));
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
  panel.has_frame = false;
  return {std::move(name), {panel}, 7, 3.8};
}

Figure paths_figure(std::string name, const Table& paths) {
  Panel panel{{"site", false, -1}, {"flips", false, kNone, 1}, {}, kKeyBelow};
  Curve down = boxes(Mark::box, "#999999", "down");
  Curve up = boxes(Mark::filled_box, colour(0, 2), "up");
  Curve highest = boxes(Mark::filled_box, colour(1, 2), "barrier");
  Curve clamped = boxes(Mark::filled_box, "#000000", "clamped");
  double left = 0;
  for (const Group& path : groups(paths, "d", "{/:Italic d}")) {
    const double height = path.table.number(0, "height");
    panel.labels.push_back(
        {left + path.value / 2, 1.2, fmt::format("{{/:Italic h}}({}) = {}", path.value, height)});
    for (std::size_t step = 0; step < path.table.rows.size(); ++step) {
      const auto& spins = std::get<std::string>(path.table.cell(step, "configuration"));
      Curve& excited = path.table.number(step, "excited") == height ? highest : up;
      const double y = -static_cast<double>(step);
      for (std::size_t site = 0; site < spins.size(); ++site) {
        const double x = left + static_cast<double>(site);
        (site == 0            ? clamped
         : spins[site] == '1' ? excited
                              : down)
            .data.push_back({x, y + 0.4, y - 0.4, 0.8});
        if (step == 0) panel.x.ticks.push_back({x, std::to_string(site)});
      }
    }
    left += path.value + 2.5;
  }
  const double flips = std::ranges::max(paths.numbers("step"));
  panel.x.high = left - 1.5;
  panel.y = {"flips", false, -flips - 0.8, 1.9};
  add_boxes(panel, {clamped, up, highest, down});
  for (int step = 0; step <= flips; ++step)
    panel.y.ticks.push_back({-1.0 * step, std::to_string(step)});
  panel.commands.emplace_back("unset border");
  return {std::move(name), {panel}, 6, 4.2};
}

}  // namespace eastsim::plot
