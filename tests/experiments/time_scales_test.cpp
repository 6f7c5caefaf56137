// tau0, the fits, and the default end of the grid.
#include <fmt/format.h>

#include <cmath>
#include <numbers>

#include "experiments/equilibrium/time_fits.hpp"
#include "tests/support/physics.hpp"
#include "tests/support/program.hpp"

namespace eastsim::test {
namespace {

TEST(TimeScales, Tau0IsWhereTheMasterEquationHasP0AtOneOverE) {
  const std::string ring = " --model fa --eps 0.25 --sites 8";
  const Table exact = exact_table("ring --times 1:60:3000" + ring);
  const Table summary = analysed("equilibrium --replicas 1e5" + ring).summary;
  for (const auto& [column, curve] : {std::pair{"tau", "P1"}, {"tau0", "P0"}}) {
    const std::vector<double> shares = exact.numbers(curve);
    const auto row =
        std::ranges::find_if(shares, [](double p) { return p < 1 / std::numbers::e; }) -
        shares.begin();
    const double time = exact.number(static_cast<std::size_t>(row), "t");
    EXPECT_TRUE(agrees(estimate_in(summary, 0, column), {time, 0.001 * time})) << column;
  }
}

// The literature has tau0 ~ c^-3, and an up-spin hops at a rate of order c.
TEST(TimeScales, FredricksonAndersenHasItsExponents) {
  const Table summary =
      analysed("equilibrium --model fa --eps 0.06,0.03 --sites 2048 --replicas 16").summary;
  const auto exponent = [&](const char* column) {
    return std::log(summary.number(1, column) / summary.number(0, column)) /
           std::log(2 * 1.03 / 1.06);
  };
  EXPECT_NEAR(exponent("tau0"), 3, 0.35);
  EXPECT_NEAR(exponent("tau"), 1, 0.35);
}

TEST(TimeScales, EachFitRecoversItsOwnForm) {
  const Plan plan = plan_of("equilibrium --eps 0.3,0.05,0.02,0.01,0.005");
  Table summary{"summary", {"eps", "tau", "tau_err", "tau0", "tau0_err", "replicas"}};
  for (const double eps : sweep_of(plan)) {
    const double beta = -std::log(eps);
    const double cold = (beta * beta / 2 + beta * std::log(beta)) / std::log(2) + 2 - 0.5 * beta;
    const double tau = std::exp(eps > 0.1 ? cold + 1 : cold);
    const double tau0 = std::exp(1 + 3 * beta + 0.25 * beta * beta);
    summary.rows.push_back({eps, tau, tau / 100, tau0, tau0 / 100, 64.0});
  }
  const Table fit = table_named(with_time_fits(summary, SpinSweep(plan.settings())).tables, "fit");
  for (const auto& [column, expected] : std::map<std::string, double>{{"a0", 1},
                                                                      {"b0", 3},
                                                                      {"c0", 0.25},
                                                                      {"a_asymptotic", 2},
                                                                      {"b_asymptotic", -0.5},
                                                                      {"chi2_asymptotic", 0},
                                                                      {"eps_high_asymptotic", 0.05},
                                                                      {"eps_high", 0.3},
                                                                      {"eps_low0", 0.005}})
    EXPECT_NEAR(fit.number(0, column), expected, 1e-9) << column;
  const SpinSweep other(
      plan_of("equilibrium --model fa --eps 0.3,0.05,0.02,0.01,0.005").settings());
  EXPECT_TRUE(std::isnan(with_time_fits(summary, other).tables[1].number(0, "a_asymptotic")));
}

/// The fits of relaxation times that are known to 1%.
Table fits_of(const std::string& eps_list, double (*time_at)(double eps)) {
  const Plan plan = plan_of("equilibrium --model fa --sites 1e6 --eps " + eps_list);
  Table summary{"summary", {"eps", "tau", "tau_err", "tau0", "tau0_err", "replicas"}};
  for (const double eps : sweep_of(plan))
    summary.rows.push_back({eps, 1 / eps, 0.01 / eps, time_at(eps), time_at(eps) / 100, 64.0});
  return table_named(with_time_fits(summary, SpinSweep(plan.settings())).tables, "fit");
}

TEST(TimeScales, TheArrheniusLawIsFittedWhereItHolds) {
  // The law of Fredrickson and Andersen's chain is c^-3, which is eps^-3 only in the cold.
  const Table chain =
      fits_of("0.1:0.003:8", [](double eps) { return std::pow(eps / (1 + eps), -3); });
  EXPECT_EQ(chain.number(0, "accepted0_arrhenius"), 1);
  EXPECT_NEAR(chain.number(0, "b0_arrhenius"), 3, 0.05);
  EXPECT_LT(chain.number(0, "eps_high0_arrhenius"), 0.1);
  EXPECT_NEAR(chain.number(0, "b_arrhenius"), 1, 1e-9);
  EXPECT_EQ(chain.number(0, "eps_high_arrhenius"), 0.1);
  // A parabola is straight among a few close points, but not over half of its range.
  const Table curved =
      fits_of("0.3:0.05:30", [](double eps) { return std::exp(std::pow(std::log(eps), 2)); });
  EXPECT_EQ(curved.number(0, "accepted0_arrhenius"), 0);
  EXPECT_EQ(curved.number(0, "accepted0"), 1);
}

TEST(TimeScales, TheTerminalLeadsWithTheTimeThatTheFieldQuotes) {
  const Table fa =
      analysed("equilibrium --model fa --eps 0.05 --engine lists --replicas 32").summary;
  EXPECT_EQ(fa.columns.at(2), "tau_P");
  // Spins are flipped by diffusing up-spins, so P0 is exp(-sqrt(t / tau0)) as eps tends to 0.
  EXPECT_NEAR(fa.number(0, "stretch0"), 0.5, 0.05);
  EXPECT_EQ(analysed("equilibrium --eps 0.5 --sites 99 --replicas 4").summary.columns.at(2), "tau");
}

TEST(TimeScales, ASoftRunReachesTheEndOfEveryCurve) {
  for (const char* flags : {"--eps 0.01 --softness 1", "--eps 0.01 --softness 0.01",
                            "--eps 0.1 --softness 1e-5", "--eps 50 --softness 10",
                            "--eps 0.02 --softness 0.1 --model fa --dimension 2 --sites 32"}) {
    const Table table = analysed(fmt::format("equilibrium --replicas 4 {}", flags)).tables[0];
    EXPECT_GT(table.number(0, "P1"), 0.9) << flags;
    for (const char* curve : {"P0", "P1"}) EXPECT_LT(table.numbers(curve).back(), 0.03) << flags;
  }
}

}  // namespace
}  // namespace eastsim::test
