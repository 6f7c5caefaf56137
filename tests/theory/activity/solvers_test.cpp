#include <fmt/format.h>

#include <cmath>
#include <numeric>
#include <utility>

#include "eastsim/eastsim.hpp"
#include "tests/support/physics.hpp"
#include "tests/support/reference.hpp"
#include "tests/theory/activity/small_lattice.hpp"

namespace eastsim::test {
namespace {

Table biased(const std::string& flags) { return exact_table("activity " + flags); }

/// By following the weights of histories in time until they only grow.
double growth_rate(const SmallLattice& lattice, double s) {
  constexpr double kStep = 0.05;
  const double weight = std::exp(-s);
  std::vector<double> p = lattice.equilibrium();
  double growth = 0;
  for (double change = 1; change > 1e-15;) {
    std::vector<double> next = p;
    lattice.for_each_flip([&](int from, int to, double rate) {
      next[to] += kStep * rate * weight * p[from];
      next[from] -= kStep * rate * p[from];
    });
    growth = std::accumulate(next.begin(), next.end(), 0.0);
    change = 0;
    for (std::size_t k = 0; k < p.size(); ++k) {
      change = std::max(change, std::abs(std::exchange(p[k], next[k] / growth) - next[k] / growth));
    }
  }
  return (growth - 1) / kStep;
}

/// The late slope of the variance of the number of flips, from the equations of its moments.
double variance_of_flips(const SmallLattice& lattice) {
  const std::vector<double> p = lattice.equilibrium();
  double mean_rate = 0;
  lattice.for_each_flip([&](int from, int, double rate) { mean_rate += rate * p[from]; });
  // The mean of K - mean_rate t, by present state. It comes to rest, so Euler's steps do no harm.
  std::vector<double> excess(p.size());
  for (int step = 0; step < 20000; ++step) {
    std::vector<double> next = excess;
    for (std::size_t k = 0; k < p.size(); ++k) next[k] -= 0.1 * mean_rate * p[k];
    lattice.for_each_flip([&](int from, int to, double rate) {
      next[to] += 0.1 * rate * (excess[from] + p[from]);
      next[from] -= 0.1 * rate * excess[from];
    });
    excess = next;
  }
  double slope = mean_rate;
  lattice.for_each_flip([&](int from, int, double rate) { slope += 2 * rate * excess[from]; });
  return slope;
}

void expect_same_rows(const Table& found, const Table& exact) {
  ASSERT_EQ(found.rows.size(), exact.rows.size());
  for (std::size_t row = 0; row < exact.rows.size(); ++row) {
    for (const auto& [column, tolerance] : std::map<std::string, double>{{"theta", 1e-9},
                                                                         {"activity", 3e-5},
                                                                         {"density", 3e-5},
                                                                         {"susceptibility", 1e-3},
                                                                         {"rate_function", 2e-3}}) {
      EXPECT_TRUE(close(found.number(row, column), exact.number(row, column), tolerance))
          << column << " at eps " << exact.number(row, "eps") << ", s " << exact.number(row, "s");
    }
  }
}

// Among them is eps = 1, 100 sites and s = 0.001, where the empty chain settles at -0.0751.
TEST(Activity, MatchesTheReferenceByBothMethods) {
  int solved = 0;
  for (const ActivityValue& value : kActivityValues) {
    const std::string flags = value.flags;
    for (const std::string method : {"exact", "dmrg"}) {
      const bool is_chain =
          flags.find("ring") == std::string::npos && flags.find("dimension") == std::string::npos;
      if (method == "dmrg" ? !is_chain : std::isnan(value.activity)) continue;
      SCOPED_TRACE(fmt::format("{} by {}", flags, method));
      const Table table = biased(fmt::format("{} --method {}", flags, method));
      ++solved;
      EXPECT_EQ(table.cell(0, "method"), Cell(method));
      EXPECT_TRUE(close(table.number(0, "theta"), value.theta, 1e-8));
      EXPECT_TRUE(
          close(table.number(0, "density"), value.density, method == "exact" ? 1e-8 : 3e-5));
      if (std::isnan(value.activity)) continue;
      EXPECT_TRUE(
          close(table.number(0, "activity"), value.activity, method == "exact" ? 1e-8 : 3e-5));
      EXPECT_TRUE(close(table.number(0, "susceptibility"), value.susceptibility,
                        method == "exact" ? 1e-4 : 1e-3));
    }
  }
  EXPECT_EQ(solved, 17);
}

TEST(Activity, EveryRuleAndBoundaryGrowsAsTheMasterEquationDoes) {
  for (const SmallLattice& lattice :
       std::vector<SmallLattice>{{0.5, 5, 1, false},
                                 {0.5, 5, 1, true, 0.3},
                                 {0.7, 5, 1, false, 0.4, 0, true},
                                 {2, 4, 1, false, 0, 0.2},
                                 {0.5, 2, 1, true, 1},
                                 {0.4, 4, 1, true, 1, 0.1, true},
                                 {0.5, 2, 2, false},
                                 {0.5, 2, 2, false, 0.5},
                                 {0.5, 2, 2, true, 0.5, 0, true},
                                 {0.6, 2, 3, true, 0, 0, true},
                                 {0.8, 7, 1, true, 1, 0, false, 2},
                                 {0.8, 7, 1, false, 0.5, 0, false, 2},
                                 {0.5, 3, 2, true, 1, 0, true, 2},
                                 {2, 3, 2, true, 0, 0, false, 2},
                                 {1, 2, 2, false, 0, 0, false, 2},
                                 {1, 3, 2, false, 1, 0, true, 3},
                                 {0.5, 5, 1, false, 1, 0.2, false, 2}}) {
    for (const double s : {-0.3, 0.05}) {
      const Table table = biased(fmt::format("{} --bias {}", lattice.flags(), s));
      EXPECT_TRUE(close(table.number(0, "theta"), growth_rate(lattice, s), 1e-9))
          << lattice.flags() << ", s " << s;
    }
  }
}

TEST(Activity, OneSpinFollowsItsClosedForm) {
  const Table table = biased("--eps 1 --sites 1 --bias -100,-1,1,20 --method dmrg");
  for (std::size_t row = 0; row < 4; ++row) {
    const double s = table.number(row, "s");
    EXPECT_TRUE(close(table.number(row, "theta"), std::expm1(-s), 1e-12));
    EXPECT_TRUE(close(table.number(row, "activity"), std::exp(-s), 1e-12));
    EXPECT_TRUE(close(table.number(row, "susceptibility"), std::exp(-s), 1e-12));
    EXPECT_TRUE(close(table.number(row, "rate_function"), 1 - (1 + s) * std::exp(-s), 1e-12));
  }
}

TEST(Activity, WithoutBiasIsEquilibrium) {
  const double c = 0.2;
  const double not_empty = 1 - std::pow(1 - c, 9);
  for (const auto& [flags, activity, density] :
       std::vector<std::tuple<std::string, double, double>>{
           {"--sites 9 --method exact", 2 * c * (1 + 8 * c) / 9, c},
           {"--sites 300", 2 * c * (1 + 299 * c) / 300, c},
           {"--sites 50 --model fa --softness 0.1", 2 * c * (1 + 98 * c + 5) / 50, c},
           {"--sites 9 --boundary ring", 2 * c * c / not_empty, c / not_empty},
           {"--sites 3 --dimension 2 --softness 0.5", 2 * c * (2 * c + 0.5), c}}) {
    const Table table = biased("--eps 0.25 --bias 0 " + flags);
    EXPECT_EQ(table.number(0, "theta"), 0) << flags;
    EXPECT_EQ(table.number(0, "rate_function"), 0) << flags;
    EXPECT_TRUE(close(table.number(0, "activity"), activity, 1e-12)) << flags;
    EXPECT_TRUE(close(table.number(0, "density"), density, 1e-12)) << flags;
  }
}

TEST(Activity, WithoutBiasTheSusceptibilityIsTheVarianceOfTheFlips) {
  for (const SmallLattice& lattice :
       std::vector<SmallLattice>{{0.5, 5, 1, true}, {0.3, 4, 1, true, 1, 0.05}}) {
    EXPECT_TRUE(close(biased(lattice.flags() + " --bias 0").number(0, "susceptibility"),
                      variance_of_flips(lattice) / lattice.sites(), 1e-8));
  }
  const SmallLattice chain{0.5, 5, 1, false};
  EXPECT_TRUE(close(biased(chain.flags() + " --bias 0 --method dmrg").number(0, "susceptibility"),
                    variance_of_flips(chain) / 5, 1e-3));
}

TEST(Activity, ATinyBiasKeepsItsDigits) {
  for (const std::string method : {"exact", "dmrg"}) {
    const Table table =
        biased("--eps 0.25 --sites 10 --bias 0,1e-12,-1e-9,1e-6 --method " + method);
    const double activity = 0.4 * (1 + 9 * 0.2) / 10;
    for (std::size_t row = 1; row < 4; ++row) {
      const double s = table.number(row, "s");
      const double parabola = s * s * table.number(0, "susceptibility") / 2;
      EXPECT_TRUE(close(table.number(row, "theta") / 10, -s * activity + parabola, 1e-8))
          << method << s;
      EXPECT_TRUE(close(table.number(row, "rate_function"), parabola, 2e-3)) << method << s;
    }
  }
}

// Only the first site is mobile, and it flips up and straight down again.
TEST(Activity, AHugeBiasLeavesTheFlickersOfTheFirstSite) {
  for (const std::string method : {"exact", "dmrg"}) {
    const Table table = biased("--eps 0.25 --sites 10 --model fa --bias 20 --method " + method);
    const double flickers = 0.25 * std::exp(-40) / 10;
    EXPECT_TRUE(close(table.number(0, "theta"), -0.25, 1e-12));
    EXPECT_TRUE(close(table.number(0, "activity"), 2 * flickers, 1e-5)) << method;
    EXPECT_TRUE(close(table.number(0, "susceptibility"), 4 * flickers, 1e-3)) << method;
    EXPECT_TRUE(close(table.number(0, "density"), flickers, 1e-4)) << method;
  }
}

TEST(Activity, DmrgEqualsTheExactMethodForEveryRule) {
  for (const std::string rule :
       {"--model east", "--model fa", "--right-weight 0.3 --facilitation any", "--right-weight 0.3",
        "--softness 0.01", "--right-weight 1e-6", "--model fa --threshold 2 --softness 0.1"}) {
    SCOPED_TRACE(rule);
    const std::string flags =
        rule + " --eps 0.05,0.4,3 --sites 2,3,11 --bias -30,-0.3,-0.002,1e-5,0.01,0.1,4 --method ";
    expect_same_rows(biased(flags + "dmrg"), biased(flags + "exact"));
  }
}

TEST(Activity, DmrgFindsTheSpacingOfAColdPlateau) {
  const std::string flags = "--eps 0.02 --sites 15 --bias -0.1,-0.01,-0.001 --method ";
  expect_same_rows(biased(flags + "dmrg"), biased(flags + "exact"));
  // Any state's theta is a lower bound. From equilibrium alone, sweeps dwell at 0.005057.
  EXPECT_GT(biased("--eps 0.02 --sites 60 --bias -0.01").number(0, "theta"), 0.00507);
}

TEST(Activity, TheProfileIsTheSameByBothMethodsAndHasTheMeanDensity) {
  const std::string flags = "--eps 0.25 --sites 12 --bias -0.1,0.02";
  const Table exact = biased(flags + " --profile --method exact");
  const Table dmrg = biased(flags + " --profile --method dmrg");
  ASSERT_EQ(exact.rows.size(), 24U);
  double sum = 0;
  for (std::size_t row = 0; row < 24; ++row) {
    EXPECT_EQ(dmrg.number(row, "site"), row % 12 + 1);
    EXPECT_NEAR(dmrg.number(row, "density"), exact.number(row, "density"), 1e-5);
    if (row >= 12) sum += exact.number(row, "density");
  }
  EXPECT_TRUE(close(sum / 12, 0.0600179178, 1e-8));
  // The inactive chain is active next to its clamp.
  EXPECT_GT(exact.number(12, "density"), 100 * exact.number(22, "density"));
}

// The inactive start gains in bursts here, and is far behind in the pauses between them.
TEST(Activity, TheInactivePhaseIsFoundJustBeyondTheTransition) {
  const Table table = biased("--eps 0.25 --sites 200 --bias 4.9e-5 --tolerance 1e-5");
  // Equilibrium's activity is 0.08, and the active phase has theta = -7.96e-4.
  EXPECT_LT(table.number(0, "activity"), 0.02);
  EXPECT_GT(table.number(0, "theta"), -7.6e-4);
}

// The active phase needs a smaller bond than the inactive one, and must not win by that.
TEST(Activity, ASmallBondLimitNeverPicksTheWrongPhase) {
  for (const double bond : {2, 3, 5, 8, 12, 20}) {
    const Result result = exact_result("activity",
                                       {{{"eps", {1}},
                                         {"sites", {100}},
                                         {"bias", {0.0016}},
                                         {"tolerance", {1e-4}},
                                         {"max-bond", {bond}}}},
                                       {});
    // The transition is at s = 0.00157, and the active phase has an activity of 0.5.
    const double activity = result.tables[0].number(0, "activity");
    EXPECT_TRUE(result.unresolved == 1 ? std::isnan(activity) : activity < 0.1) << bond;
  }
}

}  // namespace
}  // namespace eastsim::test
