#include "figures/figure.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "base/row.hpp"
#include "base/temperatures.hpp"

namespace eastsim::plot {
namespace {

/// No axis goes further than this, since renderers overflow near the largest double.
constexpr double kBig = 1e305;

bool fits(const Axis& axis, double value) {
  return std::abs(value) < kBig && (!axis.logarithmic || value > 0);
}

/// Fills in the ends that the figure left open, with a margin.
Axis spanning(Axis axis, double least, double greatest) {
  const auto forth = [&](double v) { return axis.logarithmic ? std::log(v) : v; };
  const auto back = [&](double v) { return axis.logarithmic ? std::exp(v) : v; };
  const double low = forth(std::isnan(axis.low) ? least : axis.low);
  const double high = forth(std::isnan(axis.high) ? greatest : axis.high);
  const double margin = high - low > 1e-6 * std::max(std::abs(high), axis.logarithmic ? 1.0 : 0.0)
                            ? 0.04 * (high - low)
                            : 0.5;
  if (std::isnan(axis.low)) axis.low = back(low - margin);
  if (std::isnan(axis.high)) axis.high = std::min(kBig, back(high + margin));
  return axis;
}

/// Widens the range of y to hold the points' error bars, but not for a few that dwarf the rest.
void add_error_bars(const Panel& panel, double& low, double& high) {
  std::vector<Datum> bars;
  for (const Curve& curve : panel.curves) {
    if (curve.mark != Mark::points && curve.mark != Mark::open_points) continue;
    for (const Datum& d : curve.data) {
      if (d.error > 0 && panel.x.holds(d.x) && panel.y.holds(d.y))
        bars.push_back({d.x, d.y, panel.y.logarithmic ? std::min(d.error / d.y, 0.5) : d.error});
    }
  }
  if (bars.empty()) return;
  const auto middle = bars.begin() + std::ssize(bars) / 2;
  std::ranges::nth_element(bars, middle, {}, &Datum::error);
  for (const Datum& d : bars) {
    const double reach = std::min(d.error, 3 * middle->error) * (panel.y.logarithmic ? d.y : 1);
    low = std::min(low, d.y - reach);
    high = std::max(high, d.y + reach);
  }
}

/// Drops what cannot be drawn, and fixes the axes. Returns false if nothing is left.
bool settle(Panel& panel) {
  if (panel.image) return true;
  std::array<double, 4> bounds{kBig, -kBig, kBig, -kBig};
  for (Curve& curve : panel.curves) {
    if (curve.data.empty()) continue;
    std::erase_if(curve.data,
                  [&](const Datum& d) { return !fits(panel.x, d.x) || !fits(panel.y, d.y); });
    if (curve.data.empty() && !curve.title.empty())
      curve.title = curve.is_asked_for ? curve.title + ": no values" : "";
    // A line through one point would be invisible.
    if (curve.data.size() == 1 && (curve.mark == Mark::line || curve.mark == Mark::dashes))
      curve.mark = Mark::open_points;
    for (const Datum& d : curve.data) {
      if (!panel.x.holds(d.x) || !panel.y.holds(d.y)) continue;
      bounds = {std::min(bounds[0], d.x), std::max(bounds[1], d.x), std::min(bounds[2], d.y),
                std::max(bounds[3], d.y)};
    }
  }
  std::erase_if(panel.curves, [](const Curve& c) { return c.data.empty() && c.title.empty(); });
  if (bounds[0] > bounds[1]) return false;
  add_error_bars(panel, bounds[2], bounds[3]);
  panel.x = spanning(panel.x, bounds[0], bounds[1]);
  panel.y = spanning(panel.y, bounds[2], bounds[3]);
  return true;
}

/// Gives stacked panels one range of x. If the lowest has been dropped, the next shows the numbers.
void share_x_axis(std::vector<Panel>& panels) {
  const double low =
      std::ranges::min(panels, {}, [](const Panel& panel) { return panel.x.low; }).x.low;
  const double high =
      std::ranges::max(panels, {}, [](const Panel& panel) { return panel.x.high; }).x.high;
  for (Panel& panel : panels) {
    panel.x.low = low;
    panel.x.high = high;
    if (panel.x.is_shared && &panel != &panels.back()) panel.x.label.clear();
  }
  panels.back().x.is_shared = false;
}

/// Whether any value that was asked for has an x that passes a test.
bool has_value_at(const Figure& figure, bool (*is_hidden)(const Axis&, double x)) {
  for (const Panel& panel : figure.panels) {
    const auto passes = [&](const Datum& d) {
      return std::isfinite(d.y) && is_hidden(panel.x, d.x);
    };
    for (const Curve& curve : panel.curves) {
      if (curve.is_asked_for && std::ranges::any_of(curve.data, passes)) return true;
    }
  }
  return false;
}

}  // namespace

void Figure::note_selection(std::size_t drawn, std::size_t all, const std::string& plural) {
  if (drawn >= all || panels.empty()) return;
  omissions.push_back(fmt::format("shows {} of the {} {}", drawn, all, plural));
  caption += fmt::format("{}{} of {} {}", caption.empty() ? "" : ", ", drawn, all, plural);
}

Figure with_axis_limits(Figure figure) {
  if (has_value_at(figure, [](const Axis& axis, double x) { return axis.logarithmic && x == 0; }))
    figure.omissions.emplace_back(kZeroIsHidden);
  if (has_value_at(figure, [](const Axis& axis, double x) { return x != 0 && !axis.holds(x); }))
    figure.omissions.emplace_back("shows only the range in which its curves change");
  std::vector<Panel> kept;
  for (Panel& panel : figure.panels) {
    if (settle(panel)) kept.push_back(std::move(panel));
  }
  if (kept.empty() && !figure.panels.empty())
    figure.omissions = {"is missing, because its values are all empty"};
  if (!kept.empty() && kept[0].x.is_shared) share_x_axis(kept);
  figure.panels = std::move(kept);
  return figure;
}

void Panel::explain(Mark mark, std::string meaning) {
  curves.push_back({{}, mark, "#555555", std::move(meaning)});
}

std::string colour(std::size_t index, std::size_t count) {
  static constexpr std::array kOkabeIto{"#0072B2", "#D55E00", "#009E73", "#CC79A7",
                                        "#E69F00", "#56B4E9", "#000000"};
  if (count <= kOkabeIto.size()) return kOkabeIto[index];
  return shade(static_cast<double>(index) / static_cast<double>(count - 1));
}

std::string shade(double share) {
  static constexpr std::array<std::array<double, 3>, 5> kViridis{
      {{68, 1, 84}, {59, 82, 139}, {33, 145, 140}, {94, 201, 98}, {253, 231, 37}}};
  const double along = 3.6 * share;
  const auto stop = static_cast<std::size_t>(along);
  std::string text = "#";
  for (std::size_t channel = 0; channel < 3; ++channel) {
    text += fmt::format("{:02X}",
                        std::lround(std::lerp(kViridis[stop][channel], kViridis[stop + 1][channel],
                                              along - std::floor(along))));
  }
  return text;
}

int decade_of(double value) {
  return value == 0 ? 0 : static_cast<int>(std::floor(std::log10(std::abs(value)) + 1e-9));
}

std::string as_power(double value, int digits) {
  const int decade = decade_of(value);
  const std::string factor = fmt::format("{:.{}g}", value / std::pow(10, decade), digits);
  return fmt::format("{}10^{{{}}}",
                     factor == "1"    ? ""
                     : factor == "-1" ? "-"
                                      : factor + "×",
                     decade);
}

std::string short_number(double value) {
  return std::abs(decade_of(value)) < 4 ? fmt::format("{:.4g}", value) : as_power(value, 3);
}

std::vector<Datum> data_of(const Table& table, const std::string& x, const std::string& y) {
  const std::string error = y + "_err";
  const bool has_error = has_column(table, error);
  std::vector<Datum> data;
  data.reserve(table.rows.size());
  for (std::size_t row = 0; row < table.rows.size(); ++row) {
    data.push_back(
        {table.number(row, x), table.number(row, y), has_error ? table.number(row, error) : 0});
  }
  return data;
}

bool is_selected(std::size_t index, std::size_t count, std::size_t most) {
  return count <= most || ((index + 1) * most + count - 1) / count * count / most == index + 1;
}

std::size_t count_values(const Table& table, const std::string& column) {
  const std::vector<double> values = table.numbers(column);
  return std::set(values.begin(), values.end()).size();
}

std::vector<Group> groups(const Table& table, const std::string& column, const std::string& symbol,
                          std::size_t most) {
  constexpr std::size_t kMostTitles = 9;
  std::vector<Group> all;
  std::map<double, std::size_t> places;
  for (std::size_t row = 0; row < table.rows.size(); ++row) {
    const double value = table.number(row, column);
    const auto [place, is_new] = places.try_emplace(value, all.size());
    if (is_new) all.push_back({value, {table.name, table.columns}, {}, {}, 0});
    all[place->second].table.rows.push_back(table.rows[row]);
  }
  std::vector<Group> chosen;
  const std::size_t count = std::min(most, all.size());
  for (std::size_t place = 0; place < all.size(); ++place) {
    if (!is_selected(place, all.size(), most)) continue;
    const std::size_t i = chosen.size();
    Group& group = chosen.emplace_back(std::move(all[place]));
    group.colour = colour(i, count);
    group.symbol = static_cast<int>(i);
    if (i % ((count + kMostTitles - 1) / kMostTitles) != 0) continue;
    const bool by_temperature = column == "eps" && has_column(table, kGivenTemperature);
    const double shown = by_temperature ? group.table.number(0, kGivenTemperature) : group.value;
    group.title = (by_temperature ? "*T*" : symbol) + " = " + short_number(shown);
  }
  return chosen;
}

}  // namespace eastsim::plot
