#include "experiments/quench/figures.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "experiments/persistence_map.hpp"
#include "figures/panels.hpp"
#include "model/scales.hpp"

namespace eastsim::plot {
namespace {

constexpr std::size_t kDrawnTimes = 4;
constexpr const char* kColdTheory = "theory, ε → 0";

/// Up to four times near the middle of a plateau, where the theory applies.
std::set<double> plateau_middles(const std::vector<double>& times, double eps) {
  std::map<double, std::pair<double, double>> nearest;
  for (const double time : times) {
    const double nu = log_time(eps, time);
    if (!(nu > 0) || !std::isfinite(nu)) continue;
    const double offset = std::abs(nu - std::floor(nu) - 0.5);
    if (offset > 0.25) continue;
    std::pair<double, double>& best =
        nearest.try_emplace(std::floor(nu), offset, time).first->second;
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

/// Splits the table by those times, or else by any four.
std::vector<Group> plateau_times(const Table& domains, double eps) {
  Table chosen{domains.name, domains.columns};
  for (const double time : plateau_middles(domains.numbers("t"), eps))
    std::ranges::copy(domains.where("t", time).rows, std::back_inserter(chosen.rows));
  if (!chosen.rows.empty()) return groups(chosen, "t", "*t*");
  std::vector<Group> any = groups(domains, "t", "*t*", kDrawnTimes);
  // At eps = 0 the theory holds at every time.
  for (Group& group : any) {
    if (eps != 0) std::ranges::replace(group.table.columns, std::string("P_theory"), std::string());
  }
  return any;
}

/// Draws the response against the correlation at a few fixed times, with the waiting time as the
/// parameter.
Figure fluctuation_dissipation_figure(const Group& point) {
  Panel panel{{"*C*(*t*, *t*_w) / *C*(*t*, *t*)", false, 0, 1.02},
              {"*T*χ(*t*, *t*_w) / *C*(*t*, *t*)", false, 0}};
  for (const Group& time : plateau_times(point.table, point.value)) {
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
    figure.panels[0].place = {0.17, 0.75, 0.58, 0.95};
    figure.panels[1].place = {0.17, 0.75, 0.08, 0.45};
    figure.height *= 2;
  }
  return figure;
}

}  // namespace

std::set<double> drawn_times(const std::vector<double>& times, double eps) {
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
  for (const Group& group : sweep_groups(panel, density)) {
    Curve& theory = panel.curves.emplace_back(group.curve("t", "mean_length_theory", of_theory));
    for (Datum& d : theory.data) d.y = 1 / d.y;
  }
  if (std::ranges::any_of(density.numbers("mean_length_theory"), [](double d) { return d > 0; }))
    panel.explain(of_theory, kColdTheory);
  all.push_back({"density", {panel}});
  all.push_back({"staircase", {staircase_panel(density)}});
  add_each(all, table_named(tables, "domains"), "eps", [](const Group& group) {
    return single_panel(family_panel(plateau_times(group.table, group.value), "d", "P",
                                     {"domain length *d*", false, 0}, {"*P*(*d*)", false, 0},
                                     kColdTheory));
  });
  add_each(all, table_named(tables, "twotime"), "eps",
           [](const Group& group) { return single_panel(two_time_panel(group.table)); });
  add_each(all, table_named(tables, "twotime"), "eps", fluctuation_dissipation_figure, "response");
  add_map_figures(tables, all);
  return all;
}

Panel staircase_panel(const Table& density) {
  Panel panel = sweep_panel(density, "nu", "mean_length", {"ν = *T* ln *t*"},
                            {"mean domain length", coarsens_far(density)});
  // All eps share one staircase, whose steps are at whole nu.
  Curve stairs{{}, Mark::line, "#000000", kColdTheory};
  std::vector<Datum> levels = data_of(density, "nu", "mean_length_theory");
  std::erase_if(levels, [](const Datum& d) { return !std::isfinite(d.x + d.y); });
  std::ranges::sort(levels, {}, &Datum::x);
  for (const Datum& level : levels) {
    if (!stairs.data.empty() && stairs.data.back().y != level.y) {
      const double step = std::ceil(level.x - 1e-9) - 1;
      stairs.data.push_back({step, stairs.data.back().y});
      stairs.data.push_back({step, level.y});
    }
    stairs.data.push_back(level);
  }
  panel.curves.push_back(stairs);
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
  return family_panel(groups(two_time, "tw", "*t*_w"), "t", "C", {kTime, true},
                      {"*C*(*t*, *t*_w)", false, 0}, kColdTheory);
}

}  // namespace eastsim::plot
