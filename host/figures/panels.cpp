#include "figures/panels.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/row.hpp"
#include "base/temperatures.hpp"

namespace eastsim::plot {
namespace {

/// The most copies of a figure that is drawn for each value of the sweep.
constexpr std::size_t kMostVersions = 6;

}  // namespace

bool is_large_sweep(const Table& table, const std::string& column) {
  return count_values(table, column) > kMostInKey;
}

bool reaches_cold(const Table& table) {
  return std::ranges::any_of(table.numbers("eps"), [](double eps) { return eps <= 1e-3; });
}

std::vector<Group> sweep_groups(Panel& panel, const Table& table, const std::string& column,
                                const std::string& symbol) {
  std::vector<Group> all = groups(table, column, symbol);
  if (!is_large_sweep(table, column)) return all;
  const bool by_temperature = column == "eps" && has_column(table, kGivenTemperature);
  const std::string shown = by_temperature ? kGivenTemperature : column;
  const auto [low, high] = std::ranges::minmax(table.numbers(shown));
  panel.colour_bar = {by_temperature ? "*T*" : symbol, low > 0, low, high};

  for (Group& group : all) {
    const double value = group.table.number(0, shown);
    group.colour = shade(low > 0 ? std::log(value / low) / std::log(high / low) : value / high);
    group.title.clear();
  }
  return all;
}

Panel sweep_panel(const Table& table, const std::string& x, const std::string& y, Axis across,
                  Axis up, const std::string& column, const std::string& symbol) {
  Panel panel{std::move(across), std::move(up)};
  for (const Group& group : sweep_groups(panel, table, column, symbol)) {
    if (panel.colour_bar) panel.curves.push_back(group.curve(x, y, Mark::band));
    const bool joined = panel.colour_bar && group.table.rows.size() > 1;
    panel.curves.push_back(group.titled(x, y, joined ? Mark::line : Mark::points));
  }
  return panel;
}

Panel family_panel(const std::vector<Group>& family, const std::string& x, const std::string& y,
                   Axis across, Axis up, const std::string& theory) {
  Panel panel{std::move(across), std::move(up)};
  bool has_theory = false;
  for (const Group& group : family) {
    panel.curves.push_back(group.titled(x, y, Mark::points));
    if (!has_column(group.table, y + "_theory")) continue;
    panel.curves.push_back(group.curve(x, y + "_theory", Mark::line));
    has_theory = has_theory || std::ranges::any_of(panel.curves.back().data,
                                                   [](const Datum& d) { return d.y > 0; });
  }
  if (has_theory) panel.explain(Mark::line, theory);
  return panel;
}

void add_line_and_dashes(Panel& panel, const Group& group, const std::string& x,
                         const std::string& line, const std::string& dashes) {
  panel.curves.insert(panel.curves.end(),
                      {group.curve(x, line, Mark::band), group.curve(x, dashes, Mark::band),
                       group.curve(x, line, Mark::line), group.curve(x, dashes, Mark::dashes)});
}

Figure stacked(std::string name, std::vector<Panel> panels) {
  constexpr double kPanelInches = 1.45;
  constexpr double kAxisInches = 0.42;
  const double height = kAxisInches + kPanelInches * static_cast<double>(panels.size());
  const double right = panels.front().colour_bar ? 0.76 : 0.96;
  double top = 1;
  for (Panel& panel : panels) {
    panel.place = {0.18, right, top - kPanelInches / height, top - 0.08 / height};
    top -= kPanelInches / height;
    if (&panel != &panels.front()) panel.colour_bar.reset();
    panel.x.is_shared = &panel != &panels.back();
  }
  return {std::move(name), std::move(panels), kColumnWidth, height};
}

void add_each(Figures& all, const Table& table, const std::string& sweep,
              const std::function<Figure(const Group&)>& make, const std::string& name) {
  for (const Group& group : groups(table, sweep, sweep == "eps" ? "ε" : "ε_0/ε", kMostVersions)) {
    const std::string suffix = group.symbol == 0 ? "" : fmt::format("-{}", group.symbol + 1);
    Figure& figure = all.emplace_back(make(group));
    figure.name = (name.empty() ? table.name : name) + suffix;
    figure.caption = group.title + (figure.caption.empty() ? "" : ", ") + figure.caption;
    if (const std::size_t values = count_values(table, sweep);
        values > kMostVersions && group.symbol == 0)
      figure.omissions.push_back(
          fmt::format("is drawn for {} of the {} values of the sweep", kMostVersions, values));
  }
}

const Table* table_if(const std::vector<Table>& tables, const std::string& name) {
  const auto found = std::ranges::find(tables, name, &Table::name);
  return found != tables.end() ? &*found : nullptr;
}

}  // namespace eastsim::plot
