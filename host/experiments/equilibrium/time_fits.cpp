#include "experiments/equilibrium/time_fits.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "analysis/statistics/fit.hpp"
#include "model/scales.hpp"

namespace eastsim {
namespace {

using stats::Estimate;

/// With fewer replicas, an error bar is too uncertain to serve as a weight.
constexpr double kFewestReplicasToWeigh = 8;

/// A parabola can be tested only on more points than it has coefficients.
constexpr int kFewestPoints = 4;
constexpr int kFewestArrheniusPoints = 3;

/// The asymptotic form fails above this eps.
constexpr double kWarmestAsymptotic = 0.05;

struct LogTime {
  double eps;
  Estimate value;
};

std::vector<LogTime> log_times(const Table& summary, const SpinSweep& sweep,
                               const std::string& column) {
  std::vector<LogTime> all;
  for (std::size_t row = 0; row < summary.rows.size(); ++row) {
    const double eps = summary.number(row, "eps");
    const double time = summary.number(row, column);
    if (!std::isfinite(time) || !is_large_enough(sweep.model_at_eps(eps), up_density(eps)))
      continue;
    const bool weighs = summary.number(row, "replicas") >= kFewestReplicasToWeigh;
    all.push_back(
        {eps, {std::log(time), weighs ? summary.number(row, column + "_err") / time : kNone}});
  }
  // One unfinished point would otherwise cost all the others their weights.
  const auto lacks_weight = [](const LogTime& time) { return std::isnan(time.value.error); };
  if (std::ssize(all) - std::ranges::count_if(all, lacks_weight) >= kFewestPoints)
    std::erase_if(all, lacks_weight);
  return all;
}

/// What is left of ln tau without its leading terms, at the cold points if there are enough.
std::vector<LogTime> beyond_leading_terms(std::vector<LogTime> times) {
  const auto is_warm = [](const LogTime& time) { return time.eps > kWarmestAsymptotic; };
  if (std::ssize(times) - std::ranges::count_if(times, is_warm) >= 3) std::erase_if(times, is_warm);
  std::erase_if(times, [](const LogTime& time) { return time.eps >= 1; });
  for (LogTime& time : times) time.value.value -= leading_log_tau(-std::log(time.eps));
  return times;
}

/// A polynomial in 1/T. It is empty unless there are more points than coefficients.
struct TimeFit {
  TimeFit(const std::vector<LogTime>& times, int degree)
      : terms(static_cast<std::size_t>(degree) + 1), points(times.size()) {
    if (!exists()) return;
    std::vector<double> x;
    std::vector<Estimate> y;
    for (const LogTime& time : times) {
      x.push_back(-std::log(time.eps));
      y.push_back(time.value);
      eps_low = std::fmin(eps_low, time.eps);
      eps_high = std::fmax(eps_high, time.eps);
    }
    const stats::Polynomial best = stats::fit_polynomial(x, y, degree);
    terms = best.coefficients;
    chi_squared = best.chi_squared;
  }

  [[nodiscard]] bool exists() const { return points > terms.size(); }

  [[nodiscard]] bool is_poor() const {
    return exists() && chi_squared > 2 * static_cast<double>(points - terms.size()) + 14;
  }

  /// 1 if chi-squared accepts the fit, 0 if it rejects it, and empty if there is no chi-squared.
  [[nodiscard]] double verdict() const {
    return std::isnan(chi_squared) ? kNone : is_poor() ? 0 : 1;
  }

  void warn_if_poor(const char* fault, const char* columns,
                    std::vector<std::string>& warnings) const {
    if (!is_poor()) return;
    warnings.push_back(
        fmt::format("{} over this sweep (chi2 = {:.0f} for {} points), so {} in fit.csv are only "
                    "a rough summary, and their errors are widened; take a narrower range of --eps",
                    fault, chi_squared, points, columns));
  }

  /// Whether chi-squared is within two standard deviations of its mean.
  [[nodiscard]] bool is_good() const {
    const auto freedom = static_cast<double>(points - terms.size());
    return chi_squared <= freedom + 2 * std::sqrt(2 * freedom);
  }

  std::vector<Estimate> terms;
  std::size_t points;
  double chi_squared = kNone, eps_low = kNone, eps_high = kNone;
};

/// The Arrhenius law holds only in the cold, if at all, so the warmest points are left out until
/// the fit is good. At least half of the range of 1/T has to remain, because any curve is straight
/// over a short one. If no fit is good, this takes all points.
TimeFit arrhenius_fit(std::vector<LogTime> times) {
  std::ranges::sort(times, {}, &LogTime::eps);
  TimeFit whole(times, 1);

  for (; std::ssize(times) >= kFewestArrheniusPoints; times.pop_back()) {
    if (times.back().eps < std::sqrt(whole.eps_low * whole.eps_high) * (1 - 1e-9)) break;
    TimeFit fit(times, 1);
    if (fit.is_good()) return fit;
  }
  return whole;
}

/// Appends the columns of an Arrhenius fit to the table's one row. `which` is "0" for that of tau0.
void add_arrhenius_columns(const TimeFit& fit, const std::string& which, Table& table) {
  const auto add = [&](const std::string& name, const char* end, double value) {
    table.columns.push_back(name + "_arrhenius" + end);
    for (std::vector<Cell>& row : table.rows) row.emplace_back(value);
  };
  for (std::size_t power = 0; power < 2; ++power) {
    add((power == 0 ? "a" : "b") + which, "", fit.terms[power].value);
    add((power == 0 ? "a" : "b") + which, "_err", fit.terms[power].error);
  }
  add(which.empty() ? "chi2" : "chi2_" + which, "", fit.chi_squared);
  add("points" + which, "", fit.exists() ? static_cast<double>(fit.points) : kNone);
  add("eps_low" + which, "", fit.eps_low);
  add("eps_high" + which, "", fit.eps_high);
  add("accepted" + which, "", fit.verdict());
}

}  // namespace

Analysis with_time_fits(const Table& summary, const SpinSweep& sweep) {
  Analysis last{{summary}, {}};
  if (std::ssize(sweep.eps()) < kFewestArrheniusPoints) return last;
  const std::vector<LogTime> times = log_times(summary, sweep, "tau");
  const std::vector<LogTime> times0 = log_times(summary, sweep, "tau0");
  const TimeFit up_line = arrhenius_fit(times);
  const TimeFit down_line = arrhenius_fit(times0);
  const bool has_line = up_line.exists() || down_line.exists();
  const bool expects_parabola = std::ssize(sweep.eps()) >= kFewestPoints;
  if (!has_line && !expects_parabola) return last;
  Table& fit = last.tables.emplace_back(Table{
      "fit", split("a,a_err,b,b_err,c,c_err,c_paper,c_proved,chi2,points,eps_low,eps_high,"
                   "a0,a0_err,b0,b0_err,c0,c0_err,chi2_0,eps_low0,eps_high0,"
                   "a_asymptotic,a_asymptotic_err,b_asymptotic,b_asymptotic_err,chi2_asymptotic,"
                   "eps_high_asymptotic,accepted,accepted0,accepted_asymptotic",
                   ',')});
  const TimeFit up(times, 2);
  const TimeFit down(times0, 2);
  const auto add_lines = [&] {
    add_arrhenius_columns(up_line, "", fit);
    add_arrhenius_columns(down_line, "0", fit);
  };
  const auto lacks = [&](const char* columns, const char* time) {
    if (!expects_parabola) return;
    last.warnings.push_back(fmt::format(
        "{} empty: it needs {} at four values of --eps, each with enough --sites", columns, time));
  };
  if (!has_line) {
    lacks("fit.csv is", "tau");
    add_lines();
    return last;
  }
  if (!up.exists()) lacks("the fit of a, b and c is", "tau");
  if (!down.exists()) lacks("the fit of a0, b0 and c0 is", "tau0");
  TimeFit cold(sweep.model().is_east_chain() ? beyond_leading_terms(times) : std::vector<LogTime>(),
               1);
  // The asymptotic form is not expected to hold at such eps, and its chi2 shows that it does not.
  const bool is_too_warm = cold.eps_high > kWarmestAsymptotic && cold.is_poor();
  if (is_too_warm) cold.terms.assign(2, {});
  const double of_paper = sweep.model().is_east_chain() ? std::numbers::log2e : kNone;
  add_row(fit, {{"a", up.terms[0]},
                {"b", up.terms[1]},
                {"c", up.terms[2]},
                {"c_paper", of_paper},
                {"c_proved", of_paper / 2},
                {"chi2", up.chi_squared},
                {"points", up.points},
                {"eps_low", up.eps_low},
                {"eps_high", up.eps_high},
                {"a0", down.terms[0]},
                {"b0", down.terms[1]},
                {"c0", down.terms[2]},
                {"chi2_0", down.chi_squared},
                {"eps_low0", down.eps_low},
                {"eps_high0", down.eps_high},
                {"a_asymptotic", cold.terms[0]},
                {"b_asymptotic", cold.terms[1]},
                {"chi2_asymptotic", cold.chi_squared},
                {"eps_high_asymptotic", cold.eps_high},
                {"accepted", up.verdict()},
                {"accepted0", down.verdict()},
                {"accepted_asymptotic", cold.verdict()}});
  add_lines();
  // A parabola that fails does not matter where the simpler law holds.
  if (up_line.verdict() != 1)
    up.warn_if_poor("ln tau is not quadratic in 1/T", "a, b and c", last.warnings);
  if (down_line.verdict() != 1)
    down.warn_if_poor("ln tau0 is not quadratic in 1/T", "a0, b0 and c0", last.warnings);
  if (!is_too_warm && expects_parabola) {
    cold.warn_if_poor("ln tau does not have its asymptotic form", "a_asymptotic and b_asymptotic",
                      last.warnings);
  }
  return last;
}

}  // namespace eastsim
