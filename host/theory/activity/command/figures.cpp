#include "theory/activity/command/figures.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <optional>
#include <set>
#include <utility>

#include "base/row.hpp"
#include "base/temperatures.hpp"
#include "figures/captions.hpp"
#include "figures/panels.hpp"

namespace eastsim::plot {
namespace {

constexpr const char* kBias = "bias *s*";
constexpr const char* kSize = "*N*";
constexpr std::size_t kMostCurves = 12;

/// The table with the number of sites in place of the side, sorted by that and then by the bias.
Table for_drawing(Table table, const Geometry& geometry) {
  std::ranges::replace(table.columns, std::string("T"), std::string(kGivenTemperature));
  const std::size_t sites = column_index(table.columns, "sites");
  const std::size_t bias = column_index(table.columns, table.name == "transition" ? "s_c" : "s");
  for (std::vector<Cell>& row : table.rows)
    row[sites] = geometry.sites_with_side(std::get<double>(row[sites]));
  std::ranges::stable_sort(table.rows, {}, [&](const std::vector<Cell>& row) {
    return std::pair(std::get<double>(row[sites]), std::get<double>(row[bias]));
  });
  return table;
}

void add_joined_points(Panel& panel, const Group& group, const std::vector<Datum>& data) {
  panel.curves.push_back({data, Mark::line, group.colour});
  panel.curves.push_back({data, Mark::points, group.colour, group.title, group.symbol});
}

/// How the biases are laid out: all on a linear axis, or those of one sign on a logarithmic one.
struct BiasView {
  std::string suffix;
  Axis axis;
  double sign = 1;

  [[nodiscard]] std::vector<Datum> seen(std::vector<Datum> data) const {
    for (Datum& d : data) d.x *= sign;
    std::erase_if(data, [&](const Datum& d) { return axis.logarithmic && !(d.x > 0); });
    return data;
  }
};

std::vector<BiasView> views_of(const Table& table) {
  const std::vector<double> all = table.numbers("s");
  std::set<double> positive;
  std::set<double> negative;
  for (const double s : all) {
    if (s != 0) (s > 0 ? positive : negative).insert(std::abs(s));
  }
  const auto is_wide = [](const std::set<double>& sizes) {
    return sizes.size() > 1 && *sizes.rbegin() > 50 * *sizes.begin();
  };
  if (!is_wide(positive) && !is_wide(negative)) return {{"", {kBias}}};
  std::vector<BiasView> views;
  if (!positive.empty()) views.push_back({"", {kBias, true}});
  if (!negative.empty()) views.push_back({positive.empty() ? "" : "-negative", {"−*s*", true}, -1});
  return views;
}

Figure against_bias(const Table& table, const BiasView& view, const std::string& column) {
  Panel panel{view.axis, {column, false, 0}};
  for (const Group& size : groups(table, "sites", kSize, kMostCurves)) {
    add_joined_points(panel, size, view.seen(data_of(size.table, "s", column)));
  }
  return single_panel(std::move(panel));
}

/// A peak can lie unseen between two biases. The fall of the activity then gives the mean
/// susceptibility between them, which is drawn in place of a line that would deny the peak.
Figure susceptibility_figure(const Table& table, const Table& peaks, const BiasView& view) {
  Panel panel{view.axis, {"susceptibility", true}};
  bool has_mean = false;
  bool has_peak = false;
  for (const Group& size : groups(table, "sites", kSize, kMostCurves)) {
    const std::vector<Datum> data = data_of(size.table, "s", "susceptibility");
    const std::vector<Datum> activity = data_of(size.table, "s", "activity");
    const std::vector<Datum> peak =
        view.seen(data_of(peaks.where("sites", size.value), "s_c", "susceptibility"));
    std::vector<Datum> line;
    for (std::size_t i = 0; i < data.size(); ++i) {
      line.push_back(data[i]);
      const bool is_last = i + 1 == data.size();
      const double fall = is_last ? 0 : activity[i].y - activity[i + 1].y;
      const double mean = is_last ? 0 : fall / (data[i + 1].x - data[i].x);
      const bool hides = !is_last && fall > 0.01 * activity[i].y &&
                         mean > 1.5 * std::max(data[i].y, data[i + 1].y);
      if (hides || is_last)
        panel.curves.push_back({view.seen(std::exchange(line, {})), Mark::line, size.colour});
      if (!hides) continue;
      panel.curves.push_back(
          {view.seen({{data[i].x, mean}, {data[i + 1].x, mean}}), Mark::bold_line, size.colour});
      has_mean = has_mean || !panel.curves.back().data.empty();
    }
    panel.curves.push_back({view.seen(data), Mark::points, size.colour, size.title, size.symbol});
    panel.curves.push_back({peak, Mark::open_points, size.colour, {}, size.symbol});
    has_peak = has_peak || (!peak.empty() && std::isfinite(peak[0].y));
  }
  if (has_mean) panel.explain(Mark::bold_line, "mean across");
  if (has_peak) panel.explain(Mark::open_points, "peak");
  return single_panel(std::move(panel));
}

Figure rate_figure(const Table& table, const BiasView& view) {
  Panel panel{{"activity"}, {"rate function", false, 0}};
  double highest = 0;
  double at_transition = 0;
  for (const Group& size : groups(table, "sites", kSize, kMostCurves)) {
    std::vector<Datum> data;
    for (std::size_t row = 0; row < size.table.rows.size(); ++row) {
      if (view.axis.logarithmic && view.sign * size.table.number(row, "s") < 0) continue;
      data.push_back({size.table.number(row, "activity"), size.table.number(row, "rate_function")});
      highest = std::max(highest, data.back().y);
    }
    const auto inactive =
        std::ranges::find_if(data, [&](const Datum& d) { return d.x < data[0].x / 2; });
    if (inactive != data.end()) at_transition = std::max(at_transition, inactive->y);
    add_joined_points(panel, size, data);
  }
  // The straight stretch of the transition is tiny beside the values at large s.
  if (view.axis.logarithmic && view.sign > 0 && at_transition > 0 && 2 * at_transition < highest) {
    panel.y.high = 2 * at_transition;
    panel.x.low = 0;
  }
  Figure figure = single_panel(panel);
  if (!std::isnan(panel.y.high))
    figure.omissions.emplace_back("shows only the values near the transition");
  return figure;
}

/// Finds where the activity falls fastest, between two points of a sweep. Returns nothing if that
/// is at an end.
std::optional<Datum> bracket_of(const Group& size) {
  std::vector<Datum> data = data_of(size.table, "s", "activity");
  std::erase_if(data, [](const Datum& d) { return std::isnan(d.y) || d.x < 0; });
  std::size_t steepest = 0;
  const auto fall = [&](std::size_t i) {
    return (data[i].y - data[i + 1].y) / (data[i + 1].x - data[i].x);
  };
  for (std::size_t i = 1; i + 1 < data.size(); ++i) {
    if (fall(i) > fall(steepest)) steepest = i;
  }
  if (steepest == 0 || steepest + 2 >= data.size()) return std::nullopt;
  // A broad peak can lie a little way into either neighbour.
  const auto edge = [&](std::size_t inner, std::size_t outer, std::size_t step) {
    return fall(step) > 0.5 * fall(steepest) ? (data[inner].x + data[outer].x) / 2 : data[inner].x;
  };
  const double low = edge(steepest, steepest - 1, steepest - 1);
  const double high = edge(steepest + 1, steepest + 2, steepest + 1);
  return Datum{size.value, (low + high) / 2, (high - low) / 2};
}

Figure transition_figure(const Table& points, const Table& peaks) {
  const std::vector<double> places = peaks.numbers("s_c");
  const bool is_positive = std::ranges::none_of(places, [](double s) { return s <= 0; });
  Panel panel{{std::string("size ") + kSize, true}, {"*s*_c", is_positive}};
  Table both = with_columns(peaks, points.columns);
  std::ranges::copy(points.rows, std::back_inserter(both.rows));
  bool has_bracket = false;
  for (const Group& eps : groups(both, "eps", "ε", kMostCurves)) {
    const Table found = peaks.where("eps", eps.value);
    std::vector<Datum> brackets;
    for (const Group& size : groups(points.where("eps", eps.value), "sites", kSize)) {
      if (!found.where("sites", size.value).rows.empty()) continue;
      if (const std::optional<Datum> bracket = bracket_of(size)) brackets.push_back(*bracket);
    }
    has_bracket = has_bracket || !brackets.empty();
    if (!found.rows.empty()) add_joined_points(panel, eps, data_of(found, "sites", "s_c"));
    if (brackets.empty()) continue;
    panel.curves.push_back(
        {brackets, Mark::open_points, eps.colour, found.rows.empty() ? eps.title : "", eps.symbol});
  }
  if (has_bracket) panel.explain(Mark::open_points, "between biases");
  if (panel.curves.empty()) return {"transition", {}};
  Figure figure{"transition", {std::move(panel)}};
  figure.note_selection(kMostCurves, count_values(both, "eps"), "values of the sweep");
  return figure;
}

/// The profiles of the largest size.
Figure profile_figure(const Group& eps) {
  const double sites = std::ranges::max(eps.table.numbers("sites"));
  Panel panel{{fmt::format("site, of {} = {}", kSize, sites)}, {"density", false, 0}};
  const Table largest = eps.table.where("sites", sites);
  for (const Group& bias : groups(largest, "s", "*s*", kMostInKey)) {
    panel.curves.push_back(bias.titled("site", "density", Mark::line));
  }
  Figure figure = single_panel(std::move(panel));
  figure.note_selection(kMostInKey, count_values(largest, "s"), "biases");
  if (largest.rows.size() < eps.table.rows.size())
    figure.omissions.emplace_back("shows only the largest size");
  return figure;
}

}  // namespace

Figures activity_figures(const std::vector<Table>& tables,
                         const activity::ActivityRequest& request) {
  const auto table = [&](const char* name) {
    return for_drawing(table_named(tables, name), request.geometry);
  };
  const Table points = table("activity");
  const Table peaks = table("transition");
  Figures all;
  for (const BiasView& view : views_of(points)) {
    const auto add = [&](const std::string& name, const std::function<Figure(const Group&)>& make) {
      const auto make_and_note = [&](const Group& eps) {
        Figure figure = make(eps);
        figure.note_selection(kMostCurves, count_values(eps.table, "sites"), "sizes");
        if (view.axis.logarithmic && name != "rate_function" &&
            !eps.table.where("s", 0.0).rows.empty())
          figure.omissions.emplace_back(kZeroIsHidden);
        return figure;
      };
      add_each(all, points, "eps", make_and_note, name + view.suffix);
    };
    add("activity", [&](const Group& eps) { return against_bias(eps.table, view, "activity"); });
    add("susceptibility", [&](const Group& eps) {
      return susceptibility_figure(eps.table, peaks.where("eps", eps.value), view);
    });
    add("density", [&](const Group& eps) { return against_bias(eps.table, view, "density"); });
    add("rate_function", [&](const Group& eps) { return rate_figure(eps.table, view); });
  }
  all.push_back(transition_figure(points, peaks));
  add_each(all, table("profile"), "eps", profile_figure);
  for (Figure& figure : all) begin_caption(figure, request.description);
  return all;
}

}  // namespace eastsim::plot
