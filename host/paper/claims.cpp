#include "paper/claims.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "analysis/statistics/fit.hpp"
#include "base/row.hpp"
#include "model/scales.hpp"
#include "paper/same_replicas.hpp"

namespace eastsim::paper {
namespace {

using stats::Estimate;

const double kExpGamma = std::exp(std::numbers::egamma);

class Checks {
 public:
  void equals(const std::string& claim, double expected, Estimate measured, double allowance = 0) {
    add(claim, "=", expected, measured, allowance,
        std::abs(measured.value - expected) <= slack(measured, allowance));
  }
  void at_most(const std::string& claim, double expected, Estimate measured) {
    add(claim, "<=", expected, measured, 0, measured.value - expected <= slack(measured, 0));
  }
  /// This claims a difference, so the difference has to be larger than the error.
  void exceeds(const std::string& claim, double expected, Estimate measured) {
    add(claim, ">", expected, measured, 0, measured.value - expected > slack(measured, 0));
  }

  Table table{"checks",
              {"claim", "expected", "measured", "error", "holds", "relation", "allowance"}};

 private:
  static double slack(Estimate measured, double allowance) {
    return 4.5 * measured.error + allowance;
  }

  void add(const std::string& claim, const char* relation, double expected, Estimate measured,
           double allowance, bool holds) {
    add_row(table, {{"claim", claim},
                    {"expected", expected},
                    {"measured", measured.value},
                    {"error", measured.error},
                    {"holds", holds ? "yes" : "no"},
                    {"relation", relation},
                    {"allowance", allowance}});
  }
};

/// The estimate in a table's first row.
Estimate measured(const Table& row, const std::string& column) {
  return estimate_in(row, 0, column);
}

Estimate certain(double value) { return {value, 0}; }

/// This is right only for values of different points, which are independent.
Estimate operator-(Estimate a, Estimate b) {
  return {a.value - b.value, std::hypot(a.error, b.error)};
}
Estimate operator*(double factor, Estimate a) {
  return {factor * a.value, std::abs(factor) * a.error};
}
Estimate logarithm(Estimate a) { return {std::log(a.value), a.error / a.value}; }

void check_theory(const Data& data, Checks& checks) {
  for (const auto& [d, exponent] : {std::pair{4.0, 2.0}, {5.0, 3.0}}) {
    const std::vector<double> times = data.at("barriers")[0].where("d", d).numbers("mean");
    checks.equals(
        fmt::format("A domain of length {} lasts for a time of order eps^-{}", d, exponent),
        exponent, certain(std::log10(times[1] / times[0])), 0.01);
  }
  checks.equals("The scaled mean domain length tends to exp(gamma)", kExpGamma,
                certain(data.at("means")[0].numbers("mean_scaled").back()), 1e-4);
  checks.equals("It does so for a = 1.5 too", kExpGamma,
                certain(data.at("means-1.5")[0].numbers("mean_scaled").back()), 1e-4);
  const Table last_stage = data.at("coarsening")[0].where("n", 8.0);
  checks.equals("Scaled P_8 at x = 2.5 is near (1 - ln(x - 1)) / x", (1 - std::log(1.5)) / 2.5,
                certain(128 * last_stage.where("d", 320.0).number(0, "P")), 1.0 / 128);
}

/// Half-way between two stages, corrections are of order sqrt(eps).
void check_coarsening(const Data& data, const std::filesystem::path& runs, Checks& checks) {
  const std::vector<Table>& quench = data.at("domains");
  const auto at = [&](const char* table, const Plateau& plateau) {
    return table_named(quench, table).where("eps", plateau.eps).where("t", plateau.time);
  };
  for (const Plateau& plateau : kPlateaus) {
    const double mean = data.at("means")[0].where("n", plateau.stage).number(0, "mean_length");
    checks.equals(fmt::format("Plateau {} has the recursion's mean domain length", plateau.stage),
                  mean, measured(at("density", plateau), "mean_length"),
                  mean * std::sqrt(plateau.eps));
  }
  const double share = data.at("coarsening")[0].where("n", 2.0).where("d", 5.0).number(0, "P");
  checks.equals("P_2(5) is the recursion's", share,
                measured(at("domains", kPlateaus[1]).where("d", 5.0), "P"), share * 0.01);
  const double product = at("density", kPlateaus[1]).number(0, "density") *
                         (1 - at("density", kPlateaus[0]).number(0, "density"));
  const Estimate excess = SameReplicas(runs / "domains", kPlateaus[1].eps)
                              .two_time_less_product(kPlateaus[0].time, kPlateaus[1].time);
  checks.equals("While coarsening C(t; tw) = c(t) (1 - c(tw))", product,
                {product + excess.value, excess.error}, product * 0.01);
}

void check_passage(const Data& data, Checks& checks) {
  const Table passage = joined(data, "passage");
  const Table warm = passage.where("eps", 0.3).where("flip", "down");
  const auto mean_at = [&](double d) { return measured(warm.where("d", d), "mean"); };
  const double far = mean_at(100).value - mean_at(50).value;
  const double near = mean_at(50).value - mean_at(20).value;
  // Each distance has runs of its own, and both slopes have the middle one.
  const double error = std::hypot(
      mean_at(100).error / far, mean_at(50).error * (1 / far + 1 / near), mean_at(20).error / near);
  checks.equals("Far beyond 1/eps the passage time grows linearly (log ratio of two slopes)", 0,
                {std::log((far / 50) / (near / 30)), error});
  // The paper's bound f <= 1 is on the limit T -> 0. What its data show is the approach from above.
  const auto log_scaled = [&](double eps, double d) {
    const Table row = passage.where("eps", eps).where("flip", "down").where("d", d);
    return time_power(eps) * logarithm(measured(row, "mean")) - certain(-std::log(eps));
  };
  checks.exceeds("At eps d = 1 the scaled passage time falls as eps falls (log ratio)", 0,
                 log_scaled(0.1, 10) - log_scaled(0.05, 20));
  const Table tenth = joined(data, "tenth");
  const auto spread = [&](double eps) {
    const Table row = tenth.where("eps", eps).where("flip", "down");
    // The logarithm of an exponential time has kurtosis 5.4.
    return time_power(eps) *
           Estimate{row.number(0, "sd_log"),
                    row.number(0, "sd_log") * std::sqrt(1.1 / row.number(0, "samples"))};
  };
  const auto split = [&](double eps) {
    const Table both = tenth.where("eps", eps);
    return time_power(eps) * (measured(both.where("flip", "up"), "mean_log") -
                              measured(both.where("flip", "down"), "mean_log"));
  };
  checks.exceeds("At eps d = 0.1 the scaled log time fluctuates less as eps falls", 0,
                 spread(0.1) - spread(0.01));
  checks.exceeds("At eps d = 0.1 up-flip and down-flip times approach each other", 0,
                 split(0.1) - split(0.01));
}

void check_equilibrium(const Data& data, const std::filesystem::path& runs, Checks& checks) {
  const double half = nearest_row(data.at("equilibrium")[0], "P1", 0.5).number(0, "t");
  const SameReplicas cold(runs / "equilibrium", 0.02);
  checks.at_most("C <= P1 (C - P1)", 0, cold.relaxation_difference("C", "P1", half));
  checks.at_most("P1 <= P0 (P1 - P0)", 0, cold.relaxation_difference("P1", "P0", half));
  checks.equals("C and P0 agree to within c at eps = 0.02 (P0 - C)", 0,
                cold.relaxation_difference("P0", "C", half), up_density(0.02));
  const SameReplicas warm(runs / "mobility", 0.2);
  for (const std::string name : {"C", "P1", "P0"}) {
    checks.equals(name + " is the integral over P(m; t) (difference)", 0,
                  warm.less_its_integral(name, 100));
  }
  const Table both = nearest_row(data.at("comparison")[0], "P1", 0.6);
  std::vector<double> four;
  for (const char* column : {"P1_down_mean", "P1_down_log", "P1_up_mean", "P1_up_log"})
    four.push_back(both.number(0, column));
  const auto [low, high] = std::ranges::minmax(four);
  checks.equals("The four superdomain predictions bracket P1 near 0.6", (low + high) / 2,
                measured(both, "P1"), (high - low) / 2);
}

void check_superdomains(const Data& data, const std::filesystem::path& runs, Checks& checks) {
  const auto at = [&](double ratio, double reach) {
    return data.at("superdomain")[0].where("ratio", ratio).where("dr", reach);
  };
  const SameReplicas steady(runs / "superdomain", 1);
  checks.equals("Superdomains have P0 = P1 (P0 - P1 at d_r = 2)", 0,
                steady.persistence_difference(2));
  checks.equals("The mean superdomain length is 1 + d_r at d_r = 4", 5,
                measured(at(1, 4), "mean_length"));
  const Table bin = nearest_row(
      table_named(data.at("superdomain"), "lengths").where("ratio", 1.0).where("dr", 2.0), "length",
      3.04);
  checks.equals("Superdomain lengths follow exp(-(d - d_r))", bin.number(0, "P_theory"),
                measured(bin, "P"));
  // The mean of the two responses is linear but for terms of order 0.05^2.
  const Estimate response =
      0.5 * (measured(at(0.95, 1), "response") - -1 * measured(at(1.05, 1), "response"));
  const Estimate persistence = measured(at(1, 1), "P1");
  checks.equals("The linear response equals the persistence at d_r = 1", persistence.value,
                {response.value, (response - persistence).error}, 0.05 * 0.05);
  checks.exceeds("Persistence falls faster than exponentially (2 ln P1(2) - ln P1(4))", 0,
                 steady.persistence_curvature(2));
  checks.equals("A deep quench of superdomains is the paste-all model (mean length / d_r)",
                kExpGamma, 100 * measured(data.at("paste-all")[0], "mean_length"),
                0.01 * kExpGamma);
  Estimate apart = SameReplicas(runs / "no-regeneration", 1).persistence_difference(1);
  apart.value = std::abs(apart.value);
  checks.exceeds("Without regeneration P0 differs from P1 (size of the difference)", 0, apart);
}

}  // namespace

Table check_claims(const Data& data, const std::filesystem::path& runs) {
  Checks checks;
  check_theory(data, checks);
  check_coarsening(data, runs, checks);
  check_passage(data, checks);
  check_equilibrium(data, runs, checks);
  check_superdomains(data, runs, checks);
  return checks.table;
}

}  // namespace eastsim::paper
