// What the experiments on chains measure, against theory.
#include <fmt/format.h>

#include <cmath>
#include <numbers>

#include "tests/support/physics.hpp"
#include "tests/support/reference.hpp"

namespace eastsim::test {
namespace {

/// Half-way between stages, corrections to the limit eps -> 0 are of order sqrt(eps).
testing::AssertionResult on_plateau(stats::Estimate value, double limit) {
  return agrees(value, limit, {.absolute = 0.01, .bias = std::sqrt(1e-4) * limit});
}

TEST(Quench, ReachesThePlateausOfTheRecursion) {
  const Analysis quench = analysed(
      "quench --eps 1e-4 --sites 32768 --times 100,1e6,1e10 --waiting-times 100 --replicas 32 "
      "--engine lanes");
  int compared = 0;
  for (const CoarseningValue& value : kCoarseningValues) {
    if (value.a != 2 || value.stage < 1 || value.stage > 3) continue;
    const double time = std::array{1e2, 1e6, 1e10}[static_cast<std::size_t>(value.stage) - 1];
    const Table density = table_named(quench.tables, "density").where("t", time);
    const Table share =
        table_named(quench.tables, "domains").where("t", time).where("d", value.length);
    // The errors are those of counting independent domains.
    const double domains = 32 * 32768 / value.mean_length;
    EXPECT_TRUE(
        on_plateau({density.number(0, "mean_length"), 0.5 * value.mean_length / std::sqrt(domains)},
                   value.mean_length));
    EXPECT_TRUE(on_plateau({share.number(0, "P"), std::sqrt(value.share / domains)}, value.share));
    EXPECT_TRUE(close(density.number(0, "mean_length_theory"), value.mean_length, 1e-9));
    EXPECT_TRUE(close(share.number(0, "P_theory"), value.share, 1e-9));
    EXPECT_NEAR(density.number(0, "nu"), value.stage - 0.5, 1e-12);
    ++compared;
  }
  EXPECT_EQ(compared, 9);

  // Only spins that were up at tw can be up later: C = c(t) (1 - c(tw)).
  const Table two_time = table_named(quench.tables, "twotime").where("t", 1e6);
  const double expected = (1 - 1 / 3.2974425414) / 4.797750587934;
  EXPECT_TRUE(on_plateau(estimate_in(two_time, 0, "C"), expected));
  EXPECT_TRUE(close(two_time.number(0, "C_theory"), expected, 1e-9));
}

TEST(Quench, FrozenDomainsAreThoseOfTheFirstStage) {
  const Table domains =
      analysed("quench --eps 0 --sites 4096 --times 50 --replicas 400").tables.at(1);
  EXPECT_EQ(domains.number(0, "P"), 0);
  for (const auto& [d, share] : {std::pair{2, 0.375}, {3, 7.0 / 24}, {5, 0.084375}}) {
    EXPECT_TRUE(agrees(estimate_in(domains, d - 1, "P"), share));
    EXPECT_TRUE(close(domains.number(d - 1, "P_theory"), share, 1e-9));
  }
}

// From equilibrium nothing ages, so C(t, tw) is c (1 - c) times the C of t - tw.
TEST(Quench, TwoTimeCorrelationIsStationaryInEquilibrium) {
  const double c = 1.5 / 2.5;
  const double expected =
      c * (1 - c) * exact_table("ring --eps 1.5 --sites 14 --times 0.5").number(0, "C");
  const Table two_time = analysed(
                             "quench --eps 1.5 --eps0 1.5 --sites 2000 --times 0.5,3.5 "
                             "--waiting-times 0,3 --replicas 500")
                             .tables.at(2);
  EXPECT_TRUE(agrees(estimate_in(two_time.where("tw", 0.0), 0, "C"), expected));
  EXPECT_TRUE(agrees(estimate_in(two_time.where("tw", 3.0), 0, "C"), expected));
}

TEST(Equilibrium, PersistenceLiesBetweenTheCorrelationAndThatOfDownSpins) {
  const Table table =
      analysed("equilibrium --eps 0.5 --sites 2^16 --times 1,3,10,30 --replicas 64 --engine lanes")
          .tables[0];
  ASSERT_EQ(table.rows.size(), 4U);
  for (std::size_t row = 0; row < 4; ++row) {
    const stats::Estimate up = estimate_in(table, row, "P1");
    EXPECT_LT(table.number(row, "C") + kSigmas * up.error, up.value);
    EXPECT_LT(up.value + kSigmas * up.error, table.number(row, "P0"));
  }
}

// On two sites at eps = 1, each start is as likely, and nothing flips at the rate of the mobile.
TEST(Equilibrium, Chi4IsTheVarianceOfThePersistentShare) {
  const double t = 0.7;
  const double none = (2 * std::exp(-t) + std::exp(-2 * t)) / 3;
  const Table exact = exact_table("ring --eps 1 --sites 2 --times 0.7");
  const double mean = (2 * exact.number(0, "P1") + exact.number(0, "P0")) / 3;
  const double one = 2 * (mean - none);
  const Table table =
      analysed("equilibrium --eps 1 --sites 2 --times 0.7 --replicas 400000").tables[0];
  EXPECT_TRUE(agrees(estimate_in(table, 0, "chi4"), 2 * (none + one / 4 - mean * mean)));
}

TEST(Equilibrium, ErrorBarsCoverTheTruthTwoTimesInThree) {
  constexpr int kSeeds = 4000;
  const RingValue& truth = kRingValues[1];
  std::map<std::string, int> covered;
  for (int seed = 1; seed <= kSeeds; ++seed) {
    const Table table =
        analysed("equilibrium --eps 0.3 --sites 10 --times 20 --replicas 200", {}, seed).tables[0];
    for (const auto& [column, value] : {std::pair{"density", truth.density},
                                        {"C", truth.correlation},
                                        {"P1", truth.persistent_up},
                                        {"P0", truth.persistent_down}}) {
      const stats::Estimate estimate = estimate_in(table, 0, column);
      covered[column] += std::abs(estimate.value - value) < estimate.error ? 1 : 0;
    }
  }
  const double share = std::erf(1 / std::numbers::sqrt2);
  for (const auto& [column, count] : covered) {
    EXPECT_TRUE(agrees({1.0 * count / kSeeds, std::sqrt(share * (1 - share) / kSeeds)}, share))
        << column;
  }
}

TEST(Equilibrium, TauIsWherePersistenceReachesOneOverE) {
  const Table summary =
      analysed("equilibrium --eps 0.3 --sites 10 --t-max 300 --replicas 50000").summary;
  const stats::Estimate tau = estimate_in(summary, 0, "tau");
  const Table around =
      exact_table(fmt::format("ring --eps 0.3 --sites 10 --times {},{}",
                              tau.value - kSigmas * tau.error, tau.value + kSigmas * tau.error));
  EXPECT_GT(around.number(0, "P1"), 1 / std::numbers::e);
  EXPECT_LT(around.number(1, "P1"), 1 / std::numbers::e);
  EXPECT_LT(tau.error, 0.01 * tau.value);
}

// The first site flips up after an exponential time, whose logarithm has known moments.
TEST(Passage, LogarithmsAreThoseOfAnExponentialAtDistanceOne) {
  constexpr double kSamples = 100'000;
  const Table table =
      analysed("passage --eps 0.1 --distances 1 --flip up --replicas 100000").tables[0];
  EXPECT_TRUE(agrees(estimate_in(table, 0, "mean_log"), std::log(10) - std::numbers::egamma));
  const double spread = std::numbers::pi / std::sqrt(6);
  EXPECT_TRUE(agrees({table.number(0, "sd_log"), spread * std::sqrt(1.1 / kSamples)}, spread));
  const double log_star = std::pow(std::log(10), 2) / std::numbers::ln2;
  EXPECT_TRUE(close(table.number(0, "tau_scaled"),
                    std::pow(table.number(0, "mean") / std::exp(log_star), std::log10(2)), 1e-12));
}

TEST(Passage, CensoredSamplesAreCountedAndGiveNoMean) {
  for (const std::string engine : {"tree", "lanes"}) {
    const Analysis passage = analysed(
        "passage --eps 0.1 --distances 1 --flip up --t-max 10 --replicas 1e5 --engine " + engine);
    const Table& table = passage.tables[0];
    const double share = std::exp(-1.0);
    EXPECT_TRUE(
        agrees({table.number(0, "censored") / 1e5, std::sqrt(share * (1 - share) / 1e5)}, share));
    EXPECT_TRUE(std::isnan(table.number(0, "mean")));
    EXPECT_TRUE(std::isnan(table.number(0, "mean_log")));
    EXPECT_NE(passage.warnings.at(1).find("samples were censored"), std::string::npos);
  }
}

TEST(Passage, FrontVelocityIsTheSlopeOfTheExactTimes) {
  const Table front = analysed("passage --eps 1 --distances 6,10 --replicas 1e5").tables.at(1);
  for (const std::string flip : {"down", "up"}) {
    const std::vector<double> times =
        exact_table("passage --eps 1 --distances 6,10 --flip " + flip).numbers("mean");
    EXPECT_TRUE(
        agrees(estimate_in(front.where("flip", flip), 0, "velocity"), 4 / (times[1] - times[0])));
  }
}

TEST(History, IntegralsOverMobilityMatchTheDirectMeasurement) {
  for (const std::string engine : {"tree", "lanes"}) {
    const Analysis history = analysed(
        "history --eps 0.3 --sites 8192 --t-min 2 --t-max 200 --intervals 2 --replicas 100 "
        "--engine " +
        engine);
    const Table& integrals = table_named(history.tables, "integrals");
    ASSERT_EQ(integrals.rows.size(), 3U);
    for (std::size_t row = 0; row < 3; ++row) {
      const Table mobility =
          table_named(history.tables, "mobility").where("t", integrals.cell(row, "t"));
      const auto integral = [&](double rate) {
        double sum = 0;
        for (std::size_t bin = 0; bin < mobility.rows.size(); ++bin) {
          sum += mobility.number(bin, "P") *
                 std::exp(-rate * mobility.number(bin, "m") * mobility.number(bin, "t"));
        }
        return sum;
      };
      EXPECT_NEAR(integral(0), 1, 1e-12);
      for (const auto& [name, rate] : {std::pair{"C", 1.3}, {"P1", 1.0}, {"P0", 0.3}}) {
        const stats::Estimate own = estimate_in(integrals, row, name + std::string("_integral"));
        EXPECT_NEAR(own.value, integral(rate), 1e-12);
        EXPECT_TRUE(agrees(estimate_in(integrals, row, name), own)) << engine << ' ' << name;
      }
    }
  }
}

TEST(History, MagnetizationAveragesToTheDensity) {
  constexpr double kSites = 60'000;
  const Table history =
      analysed(
          "history --eps 0.5 --sites 6e4 --window 6e4 --t-min 1 --t-max 4 --intervals 1 "
          "--replicas 1")
          .tables[0];
  double sum = 0;
  for (std::size_t row = 0; row < history.rows.size(); ++row) {
    const double magnetization = history.number(row, "magnetization");
    ASSERT_EQ(history.number(row, "persistent") == 1, magnetization == 1);
    sum += magnetization;
  }
  // The mean of a time average varies no more than that of one configuration.
  EXPECT_TRUE(agrees({sum / kSites, std::sqrt(2 / (9 * kSites))}, 1.0 / 3));
}

}  // namespace
}  // namespace eastsim::test
