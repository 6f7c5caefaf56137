#include "experiments/quench/figures.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "base/parameter.hpp"
#include "experiments/persistence_map.hpp"
#include "figures/panels.hpp"
#include "model/scales.hpp"

namespace eastsim::plot {
namespace {

constexpr std::size_t kDrawnTimes = 4;
constexpr double kWidestOffset = 0.25;
constexpr const char* kColdTheory = "theory, ε → 0";

/// How far a time is from the middle of its plateau, in nu. It is infinite if there is no plateau.
double offset_in_plateau(double eps, double time) {
  const double nu = log_time(eps, time);
  return nu > 0 && std::isfinite(nu) ? std::abs(nu - std::floor(nu) - 0.5) : HUGE_VAL;
}

/// Up to four times near the middle of a plateau, where the theory applies.
std::set<double> plateau_middles(const std::vector<double>& times, double eps) {
  std::map<double, std::pair<double, double>> nearest;
  for (const double time : times) {
    const double offset = offset_in_plateau(eps, time);
    if (offset > kWidestOffset) continue;
    std::pair<double, double>& best =
        nearest.try_emplace(std::floor(log_time(eps, time)), offset, time).first->second;
    best = std::min(best, {offset, time});
  }
  // At later plateaus the domains are longer than the usual table, so those are dropped first.
  while (nearest.size() > kDrawnTimes && nearest.rbegin()->first >= 5)
    nearest.erase(std::prev(nearest.end()));
  while (nearest.size() > kDrawnTimes) nearest.erase(nearest.begin());
  std::set<double> middles;
  for (const auto& plateau : nearest) middles.insert(plateau.second.second);
  return middles;
}

/// Whether a linear axis would flatten the first steps.
bool coarsens_far(const Table& density) {
  const std::vector<double> shares = density.numbers("density");
  if (shares.empty()) return false;
  const auto [least, most] = std::ranges::minmax(shares);
  return least > 0 && most > 50 * least;
}

/// Splits the table by its drawn_times(). The theory is kept only where it applies.
std::vector<Group> groups_of_drawn_times(const Table& table, double eps) {
  std::vector<double> times = table.numbers("t");
  sort_and_deduplicate(times);
  Table chosen{table.name, table.columns};
  for (const double time : drawn_times(times, eps))
    std::ranges::copy(table.where("t", time).rows, std::back_inserter(chosen.rows));
  std::vector<Group> all = groups(chosen, "t", "*t*");
  for (Group& group : all) {
    // At eps = 0 the theory holds at every time.
    if (eps != 0 && offset_in_plateau(eps, group.value) > kWidestOffset)
      std::ranges::replace(group.table.columns, std::string("P_theory"), std::string());
  }
  return all;
}

/// Turns samples of the theory against nu into its stairs, which step at whole nu. The level of a
/// plateau with no sample is not known, so the stairs break off there.
std::vector<Curve> stairs_of(Curve samples) {
  std::vector<Datum> levels = std::exchange(samples.data, {});
  std::erase_if(levels, [](const Datum& d) { return !std::isfinite(d.x + d.y); });
  std::ranges::sort(levels, {}, &Datum::x);
  std::vector<Curve> flights;
  double before = -HUGE_VAL;
  for (const Datum& level : levels) {
    const double stage = std::max(0.0, std::ceil(level.x - 1e-9));
    if (stage == before) continue;
    if (stage != before + 1) flights.push_back(samples);
    const double start = &level == levels.data() ? level.x : stage - 1;
    flights.back().data.insert(flights.back().data.end(),
                               {{start, level.y}, {std::min(stage, levels.back().x), level.y}});
    before = stage;
  }
  return flights;
}

/// Adds samples of the theory to a panel whose x is the time. Returns whether there were any.
bool add_theory_in_time(Panel& panel, Curve samples, double eps) {
  const bool has_any = std::ranges::any_of(samples.data, [](const Datum& d) { return d.y > 0; });
  if (eps == 0) {
    panel.curves.push_back(std::move(samples));
    return has_any;
  }
  for (Datum& d : samples.data) d.x = log_time(eps, d.x);
  for (Curve& flight : stairs_of(std::move(samples))) {
    for (Datum& d : flight.data) d.x = std::pow(eps, -d.x);
    panel.curves.push_back(std::move(flight));
  }
  return has_any;
}

/// Draws the response against the correlation at a few fixed times, with the waiting time as the
/// parameter.
Figure fluctuation_dissipation_figure(const Group& point, std::size_t all_times) {
  Panel panel{{"*C*(*t*, *t*_w) / *C*(*t*, *t*)", false, 0, 1.02},
              {"*T*χ(*t*, *t*_w) / *C*(*t*, *t*)", false, 0}};
  const std::vector<Group> times = groups_of_drawn_times(point.table, point.value);
  for (const Group& time : times) {
    Curve curve = time.titled("C_scaled", "chi_scaled", Mark::points);
    panel.curves.insert(panel.curves.end(), {{curve.data, Mark::line, curve.colour}, curve});
  }
  if (std::ranges::none_of(point.table.numbers("chi"),
                           [](double chi) { return std::isfinite(chi); }))
    return single_panel({});
  const Panel magnified = panel;
  panel.curves.push_back({{{0, 1}, {1, 0}}, Mark::dashes, "#000000", "equilibrium"});
  Figure figure = single_panel(panel);
  // After a deep quench the response is of order eps, and could not be told from the axis.
  if (std::ranges::none_of(point.table.numbers("chi_scaled"),
                           [](double chi) { return chi > 0.1; })) {
    figure.panels.push_back(magnified);
    figure.panels[0].place = {0.25, 0.96, 0.61, 0.98};
    figure.panels[1].place = {0.25, 0.96, 0.11, 0.48};
    figure.height = 4;
  }
  figure.note_selection(times.size(), all_times, "times");
  return figure;
}

}  // namespace

std::set<double> drawn_times(const std::vector<double>& times, double eps) {
  if (times.size() <= kMostInKey) return {times.begin(), times.end()};
  std::set<double> drawn = plateau_middles(times, eps);
  if (!drawn.empty()) return drawn;
  for (std::size_t i = 0; i < times.size(); ++i) {
    if (is_selected(i, times.size(), kDrawnTimes)) drawn.insert(times[i]);
  }
  return drawn;
}

Figures quench_figures(const std::vector<Table>& tables) {
  Figures all;
  const Table& density = table_named(tables, "density");
  const bool far = coarsens_far(density);
  Panel panel = sweep_panel(density, "t", "density", {kTime, true},
                            {"density of up-spins", far, far ? kNone : 0});
  // The data of a large sweep are lines too.
  const Mark of_theory = panel.colour_bar ? Mark::dots : Mark::line;
  bool has_theory = false;
  for (const Group& group : sweep_groups(panel, density)) {
    Curve theory = group.curve("t", "mean_length_theory", of_theory);
    for (Datum& d : theory.data) d.y = 1 / d.y;
    has_theory = add_theory_in_time(panel, std::move(theory), group.value) || has_theory;
  }
  if (has_theory) panel.explain(of_theory, kColdTheory);
  all.push_back({"density", {panel}});
  if (!table_named(tables, "domains").rows.empty())
    all.push_back({"staircase", {staircase_panel(density)}});
  const auto times_at = [&](double eps) { return density.where("eps", eps).rows.size(); };
  add_each(all, table_named(tables, "domains"), "eps", [&](const Group& group) {
    const std::vector<Group> times = groups_of_drawn_times(group.table, group.value);
    Figure figure = single_panel(family_panel(times, "d", "P", {"domain length *d*", false, 0},
                                              {"*P*(*d*)", false, 0}, kColdTheory));
    figure.note_selection(times.size(), times_at(group.value), "times");
    return figure;
  });
  const Table& two_time = table_named(tables, "twotime");
  add_each(all, two_time, "eps",
           [](const Group& group) { return single_panel(two_time_panel(group.table)); });
  add_each(
      all, two_time, "eps",
      [&](const Group& group) {
        return fluctuation_dissipation_figure(group, times_at(group.value));
      },
      "response");
  add_map_figures(tables, all);
  return all;
}

Panel staircase_panel(const Table& density) {
  Panel panel = sweep_panel(density, "nu", "mean_length", {"ν = *T* ln *t*"},
                            {"mean domain length", coarsens_far(density)});
  // All eps share one staircase.
  const std::vector<Curve> stairs =
      stairs_of({data_of(density, "nu", "mean_length_theory"), Mark::line});
  panel.curves.insert(panel.curves.end(), stairs.begin(), stairs.end());
  if (!stairs.empty()) panel.curves.back().title = kColdTheory;
  if (const std::vector<Group> sweep = groups(density, "eps", "ε");
      panel.y.logarithmic && sweep.size() == 1) {
    const std::vector<Datum> data = data_of(density, "nu", "mean_length");
    const double length = 1 / up_density(sweep[0].value);
    if (data.back().y > length / 2 && std::isfinite(data.back().x))
      panel.curves.push_back(
          {{{0, length}, {data.back().x, length}}, Mark::dashes, "#555555", "equilibrium"});
  }
  return panel;
}

Panel two_time_panel(const Table& two_time) {
  Panel panel{{kTime, true}, {"*C*(*t*, *t*_w)", false, 0}};
  bool has_theory = false;
  for (const Group& wait : groups(two_time, "tw", "*t*_w")) {
    panel.curves.push_back(wait.titled("t", "C", Mark::points));
    has_theory = add_theory_in_time(panel, wait.curve("t", "C_theory", Mark::line),
                                    wait.table.number(0, "eps")) ||
                 has_theory;
  }
  if (has_theory) panel.explain(Mark::line, kColdTheory);
  return panel;
}

}  // namespace eastsim::plot
