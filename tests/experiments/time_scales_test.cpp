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
