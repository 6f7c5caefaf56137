#include "experiments/equilibrium/time_figures.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>

#include "base/row.hpp"
#include "base/temperatures.hpp"
#include "experiments/equilibrium/figures.hpp"
#include "experiments/equilibrium/summary_figures.hpp"
#include "figures/panels.hpp"
#include "model/scales.hpp"

namespace eastsim::plot {
namespace {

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

/// The fit whose columns end in this suffix, which is a parabola or the Arrhenius law.
Curve polynomial_fit(const Table& fit, const std::string& suffix, std::string colour) {
  const auto term = [&](const char* name, const char* end = "") {
    return fit.number(0, name + suffix + end);
  };
  const auto shown = [&](const char* name) {
    const double error = term(name, "_err");
    const int places = error > 1e-6 && error < 0.01 ? static_cast<int>(1 - std::log10(error)) : 2;
    return fmt::format("*{0}* = {1:.{3}f} ± {2:.{3}f}", name, term(name), error, places);
  };
  const bool is_parabola = has_column(fit, "c" + suffix);
  const std::string title = is_parabola ? "exp(*a + b/T + c/T*^2), " + shown("c")
                                        : "Arrhenius, exp(*a + b/T*), " + shown("b");
  return fitted_curve({{}, Mark::line, std::move(colour), title}, term("eps_high"), term("eps_low"),
                      [&](double beta) {
                        return term("a") +
                               beta * (term("b") + (is_parabola ? beta * term("c") : 0));
                      });
}

std::string why_not_drawn(const std::string& what, double accepted) {
  return fmt::format("leaves out {}, which {}", what,
                     accepted == 0 ? "chi2 rejects" : "chi2 cannot test with under 8 replicas");
}

/// Adds the fit of tau, or of tau0 if `which` is "0".
void add_simplest_fit(const Table& fit, const std::string& which, const std::string& colour,
                      Figure& figure) {
  for (const std::string& suffix : {which + "_arrhenius", which}) {
    if (fit.number(0, "accepted" + suffix) == 1)
      return figure.panels[0].curves.push_back(polynomial_fit(fit, suffix, colour));
  }
  if (!std::isnan(fit.number(0, "a" + which))) {
    figure.omissions.push_back(
        why_not_drawn("the parabola of tau" + which, fit.number(0, "accepted" + which)));
  } else if (!std::isnan(fit.number(0, "a" + which + "_arrhenius"))) {
    figure.omissions.push_back(why_not_drawn("the Arrhenius law of tau" + which,
                                             fit.number(0, "accepted" + which + "_arrhenius")));
  }
}

void add_east_chain_laws(const Table& fit, Figure& figure) {
  const auto term = [&](const char* name) { return fit.number(0, name); };
  std::vector<Curve>& curves = figure.panels[0].curves;
  if (term("accepted_asymptotic") == 1) {
    curves.push_back(fitted_curve(
        {{}, Mark::dots, "#000000", "asymptotic form, led by the proved 0.72/*T*^2"},
        term("eps_high_asymptotic"), term("eps_low_arrhenius"), [&](double beta) {
          return leading_log_tau(beta) + term("a_asymptotic") + beta * term("b_asymptotic");
        }));
  } else if (!std::isnan(term("a_asymptotic"))) {
    figure.omissions.push_back(why_not_drawn("the asymptotic form", term("accepted_asymptotic")));
  }
  curves.push_back(
      fitted_curve({{},
                    Mark::dashes,
                    "#000000",
                    fmt::format("exp({:.2f}/*T*^2), Sollich and Evans (2003)", term("c_paper"))},
                   term("eps_high"), term("eps_low"),
                   [&](double beta) { return term("c_paper") * beta * beta; }));
  // An axis cannot go much higher than this.
  std::erase_if(curves.back().data, [](const Datum& d) { return d.y > 1e300; });
}

/// Draws a time against the column x, with a curve for each combination of the other columns.
Figure comparison_of_times(const Table& summary, const std::string& time, Axis across,
                           const std::string& x, const std::vector<std::string>& others) {
  return comparison_figure(
      summary, x, time, others,
      {std::move(across), {time == "tau" ? "relaxation time τ" : "persistence time τ_P", true}},
      x == "eps" ? beta_of : nullptr);
}

}  // namespace

bool is_east_chain(const std::vector<Table>& tables) {
  const Table& summary = table_named(tables, "summary");
  return summary.where("model", "east")
             .where("dimension", 1.0)
             .where("softness", 0.0)
             .rows.size() == summary.rows.size();
}

std::vector<Datum> against(double (*of_eps)(double), const Table& summary, const char* column) {
  std::vector<Datum> data = data_of(summary, "eps", column);
  std::erase_if(data, [](const Datum& d) { return std::isnan(d.y); });
  for (Datum& d : data) d.x = of_eps(d.x);
  return data;
}

Figure relaxation_time_figure(const std::vector<Table>& tables) {
  const Table& summary = table_named(tables, "summary");
  const Table* fit = table_if(tables, "fit");
  const bool has_fit = fit != nullptr && !fit->rows.empty();
  const bool is_east = is_east_chain(tables);
  Figure figure{"tau", {{{"1/*T*"}, {is_east ? "relaxation time τ" : "relaxation time", true}}}};
  const auto add_times = [&](const char* column, int symbol, const char* title) {
    const std::vector<Datum> data = against(beta_of, summary, column);
    figure.panels[0].curves.push_back({data, Mark::points, colour(symbol, 2), title, symbol});
    if (data.size() < summary.rows.size())
      figure.omissions.push_back(fmt::format(
          "has {} at {} of the {} points", column,
          data.empty() ? "none" : fmt::format("only {}", data.size()), summary.rows.size()));
  };
  if (!is_east) {
    add_times("tau0", 1, "τ_0, of the down-spins");
    if (has_fit) add_simplest_fit(*fit, "0", colour(1, 2), figure);
  }
  add_times("tau", 0, is_east ? "simulation" : "τ, of the up-spins");
  if (has_fit) add_simplest_fit(*fit, "", colour(is_east ? 1 : 0, 2), figure);
  if (has_fit && is_east) add_east_chain_laws(*fit, figure);
  return figure;
}

Figures equilibrium_sweep_figures(const std::vector<Table>& tables,
                                  const std::vector<std::string>& swept) {
  const Table& summary = table_named(tables, "summary");
  const std::string time = is_east_chain(tables) ? "tau" : "tau_P";
  Figures all;
  if (count_values(summary, "eps") > 1) {
    all.push_back(comparison_of_times(summary, time, {"1/*T*"}, "eps", swept));
    all.back().name = "tau";
  }
  add_blocked_figure(summary, swept, all);
  for (const std::string& column : swept) {
    if (count_values(summary, column) < 2) continue;
    std::vector<std::string> others = swept;
    std::erase(others, column);
    others.insert(others.begin(),
                  has_column(summary, kGivenTemperature) ? kGivenTemperature : "eps");
    const auto [least, most] = std::ranges::minmax(summary.numbers(column));
    Axis across{name_of_column(summary, column), least > 0 && most >= 4 * least};

    if (column == "dimension" || column == "threshold")
      across = {column, false, least - 0.5, most + 0.5, {}, false, 1};
    // A softness of 0 is left out where the others span decades.
    if (column == "softness" && least == 0 && count_values(summary, column) > 2)
      across.logarithmic = true;
    all.push_back(comparison_of_times(summary, time, across, column, others));
    all.back().name = column == "sites" ? "size" : column;
  }
  return all;
}

}  // namespace eastsim::plot
