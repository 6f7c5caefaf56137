#include "experiments/equilibrium/figures.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "experiments/persistence_map.hpp"
#include "figures/panels.hpp"
#include "model/scales.hpp"

namespace eastsim::plot {
namespace {

Figure relaxation_figure(const Table& relaxation) {
  if (is_large_sweep(relaxation, "eps")) {
    const auto part = [&](const char* column, const char* label) {
      return sweep_panel(relaxation, "t", column, {kTime, true}, {label, false, -0.03, 1.03});
    };
    return stacked("relaxation", {part("P1", "*P*_1"), part("C", "*C*"), part("P0", "*P*_0")});
  }
  Panel panel = sweep_panel(relaxation, "t", "P1", {kTime, true},
                            {"relaxation function", false, -0.03, 1.03});
  for (const Group& group : groups(relaxation, "eps", "ε"))
    add_line_and_dashes(panel, group, "t", "C", "P0");
  panel.explain(Mark::points, "*P*_1");
  panel.explain(Mark::line, "*C*");
  panel.explain(Mark::dashes, "*P*_0");
  return {"relaxation", {panel}};
}

/// Under other rules, tau and tau0 differ by powers of eps.
bool is_east_chain(const std::vector<Table>& tables) {
  return std::ranges::any_of(table_named(tables, "relaxation").numbers("t_scaled"),
                             [](double scaled) { return !std::isnan(scaled); });
}

bool has_library(const Table& summary) {
  return std::ranges::any_of(summary.numbers("library_scatter"),
                             [](double scatter) { return !std::isnan(scatter); });
}

/// Figures for the cold, where the curves of a sweep are hundreds of decades apart.
Figures cold_figures(const std::vector<Table>& tables) {
  const Table& relaxation = table_named(tables, "relaxation");
  const Table& summary = table_named(tables, "summary");
  if (!is_east_chain(tables) || !reaches_cold(summary)) return {};
  Panel scaled{{"scaled time ε *t*^{*T* ln 2}", true}, {"*C*", false, -0.03, 1.03}};
  for (const Group& group : sweep_groups(scaled, relaxation)) {
    scaled.curves.insert(scaled.curves.end(), {group.curve("t_scaled", "C", Mark::band),
                                               group.titled("t_scaled", "C", Mark::line)});
  }
  Panel decay{{"*t* / τ", true, 1e-12}, {"*P*_1", false, -0.03, 1.03}};
  for (const Group& group : sweep_groups(decay, relaxation)) {
    const Table row = summary.where("eps", group.value);
    for (Curve curve : {group.curve("t", "P1", Mark::band), group.titled("t", "P1", Mark::line)}) {
      for (Datum& d : curve.data) d.x /= row.rows.empty() ? kNone : row.number(0, "tau");
      decay.curves.push_back(std::move(curve));
    }
  }
  return {{"decay", {decay}}, {"scaled", {scaled}}};
}

std::vector<Datum> against(double (*of_eps)(double), const Table& summary, const char* column) {
  std::vector<Datum> data = data_of(summary, "eps", column);
  std::erase_if(data, [](const Datum& d) { return std::isnan(d.y); });
  for (Datum& d : data) d.x = of_eps(d.x);
  return data;
}

double beta_of(double eps) { return -std::log(eps); }

/// The curve exp(log_time(beta)), over the range of eps that was fitted.
Curve fitted_curve(Curve curve, double eps_high, double eps_low,
                   const std::function<double(double)>& log_time) {
  for (int i = 0; i <= 50; ++i) {
    const double beta = std::lerp(beta_of(eps_high), beta_of(eps_low), i / 50.0);
    curve.data.push_back({beta, std::exp(log_time(beta))});
  }
  return curve;
}

/// The fit of tau, or of tau0 if the suffix is "0".
Curve quadratic_fit(const Table& fit, const std::string& suffix, std::string colour) {
  const auto term = [&](const char* name, const char* end = "") {
    return fit.number(0, name + suffix + end);
  };
  const auto shown = [&](const char* name) {
    const double error = term(name, "_err");
    const int places = error > 1e-6 && error < 0.01 ? static_cast<int>(1 - std::log10(error)) : 2;
    return fmt::format("*{0}* = {1:.{3}f} ± {2:.{3}f}", name, term(name), error, places);
  };
  const std::string title = fmt::format("exp(*a + b/T + c/T*^2), {}, {}", shown("b"), shown("c"));
  return fitted_curve(
      {{}, Mark::line, std::move(colour), title}, term("eps_high"), term("eps_low"),
      [&](double beta) { return term("a") + beta * (term("b") + beta * term("c")); });
}

/// A fit is drawn only if its chi-squared accepts it.
Figure relaxation_time_figure(const std::vector<Table>& tables) {
  const Table& summary = table_named(tables, "summary");
  const Table* fit = table_if(tables, "fit");
  const bool has_fit = fit != nullptr && !fit->rows.empty();
  const bool is_east = is_east_chain(tables);
  Panel panel{
      {"1/*T*"}, {is_east ? "relaxation time τ" : "relaxation time", true}, {}, KeyPlace::top_left};
  panel.y.headroom = is_east && has_fit ? 0.15 : 0.35;
  std::vector<std::string> omissions;
  const auto add_fit = [&](const std::string& suffix, const char* name, const Curve& curve) {
    const double accepted = fit->number(0, "accepted" + suffix);
    if (accepted == 1) return panel.curves.push_back(curve);
    if (std::isnan(fit->number(0, "a" + suffix))) return;
    omissions.push_back(
        fmt::format("leaves out {}, which {}", name,
                    accepted == 0 ? "chi2 rejects" : "chi2 cannot test with under 8 replicas"));
  };
  if (!is_east) {
    panel.curves.push_back({against(beta_of, summary, "tau0"), Mark::points, colour(1, 2),
                            "τ_0, of the down-spins", 1});
    if (has_fit) add_fit("0", "the parabola of tau0", quadratic_fit(*fit, "0", colour(1, 2)));
  }
  panel.curves.push_back({against(beta_of, summary, "tau"), Mark::points, colour(0, 2),
                          is_east ? "measured" : "τ, of the up-spins"});
  for (const char* time : {"tau", "tau0"}) {
    const std::size_t known = against(beta_of, summary, time).size();
    if (known < summary.rows.size() && (!is_east || time == std::string_view("tau")))
      omissions.push_back(
          fmt::format("has {} at only {} of the {} points", time, known, summary.rows.size()));
  }
  if (!has_fit) return {.name = "tau", .panels = {panel}, .omissions = omissions};
  add_fit("", "the parabola of tau", quadratic_fit(*fit, "", colour(is_east ? 1 : 0, 2)));
  const auto term = [&](const char* name) { return fit->number(0, name); };
  add_fit("_asymptotic", "the asymptotic form",
          fitted_curve({{}, Mark::dots, "#000000", "asymptotic form, led by the proved 0.72/*T*^2"},
                       term("eps_high_asymptotic"), term("eps_low"), [&](double beta) {
                         return leading_log_tau(beta) + term("a_asymptotic") +
                                beta * term("b_asymptotic");
                       }));
  panel.curves.push_back(fitted_curve(
      {{}, Mark::dashes, "#000000", fmt::format("exp({:.2f}/*T*^2), the paper", term("c_paper"))},
      term("eps_high"), term("eps_low"),
      [&](double beta) { return term("c_paper") * beta * beta; }));
  // The axis cannot go much higher than this, so the paper's curve has to end below the key.
  std::erase_if(panel.curves.back().data, [](const Datum& d) { return d.y > 1e220; });
  return {.name = "tau", .panels = {panel}, .omissions = omissions};
}

Panel length_panel(const std::vector<Table>& tables) {
  const Table& summary = table_named(tables, "summary");
  const auto inverse = [](double eps) { return 1 / eps; };
  const std::vector<Datum> at_tau = against(inverse, summary, "xi4_tau");
  Panel panel{{"1/ε", true},
              {"dynamic length ξ_4", true},
              {{at_tau, Mark::points, colour(0, 2), "at τ"}},
              KeyPlace::top_left};
  panel.y.headroom = 0.2;
  if (!is_east_chain(tables)) {
    panel.curves.push_back(
        {against(inverse, summary, "xi4_tau0"), Mark::points, colour(1, 2), "at τ_0", 1});
  } else if (at_tau.size() > 1) {
    const auto [near, far] = std::ranges::minmax(at_tau, {}, &Datum::x);
    panel.curves.push_back(
        {{{near.x, far.y * near.x / far.x}, {far.x, far.y}}, Mark::dashes, "#555555", "∝ 1/ε"});
  }
  return panel;
}

/// Returns twice the greatest distance at which any G4 stands clear of zero, or nothing if that is
/// the whole range.
double range_of_correlations(const Panel& panel) {
  double furthest = 5;
  for (const Curve& curve : panel.curves) {
    for (const Datum& d : curve.data) {
      if (!(d.y > 0.01 * curve.data[0].y) || d.y < d.error) break;
      furthest = std::max(furthest, d.x);
    }
  }
  return 2 * furthest < panel.curves[0].data.back().x ? 2 * furthest : kNone;
}

Figures heterogeneity_figures(const std::vector<Table>& tables) {
  const Table* lengths = table_if(tables, "heterogeneity");
  if (lengths == nullptr) return {};
  Figures all{
      {"xi4",
       {sweep_panel(*lengths, "t", "xi4", {kTime, true}, {"dynamic length ξ_4", false, 0})}}};
  const auto at_some_times = [&](const char* table, const char* x, const char* y,
                                 const Axis& across, const Axis& up) {
    add_each(all, table_named(tables, table), "eps", [&](const Group& group) {
      Panel panel{across, up};
      const std::vector<Group> times = groups(group.table, "t", "*t*", kDrawnCorrelations);
      for (const Group& time : times) {
        panel.curves.insert(panel.curves.end(),
                            {time.curve(x, y, Mark::band), time.titled(x, y, Mark::line)});
      }
      if (x == std::string_view("r")) panel.x.high = range_of_correlations(panel);
      Figure figure = single_panel(panel);
      figure.note_selection(times.size(), lengths->where("eps", group.value).rows.size(), "times");
      return figure;
    });
  };
  at_some_times("spatial", "r", "G4", {"distance *r*", false, 0}, {"*G*_4(*r*, *t*)"});
  at_some_times("structure", "q", "S4", {"wave number *q*", true}, {"*S*_4(*q*, *t*)", true});
  if (table_named(tables, "summary").rows.size() > 1)
    all.push_back({"length", {length_panel(tables)}});
  return all;
}

}  // namespace

Figures equilibrium_figures(const std::vector<Table>& tables) {
  const Table& relaxation = table_named(tables, "relaxation");
  const Table& summary = table_named(tables, "summary");
  Figures all;
  all.push_back(relaxation_figure(relaxation));
  std::ranges::move(cold_figures(tables), std::back_inserter(all));
  // Engines with a library have no chi4 at all.
  if (!has_library(summary))
    all.push_back({"chi4", {sweep_panel(relaxation, "t", "chi4", {kTime, true}, {"χ_4", true})}});
  if (summary.rows.size() > 1) all.push_back(relaxation_time_figure(tables));
  std::ranges::move(heterogeneity_figures(tables), std::back_inserter(all));
  add_map_figures(tables, all);
  return all;
}

}  // namespace eastsim::plot
