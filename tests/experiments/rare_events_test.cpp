// Error bars at the cold and the sparse ends, where some counts are small or zero.
#include <fmt/format.h>

#include <cmath>

#include "analysis/statistics/rare.hpp"
#include "tests/support/physics.hpp"
#include "tests/support/program.hpp"

namespace eastsim::test {
namespace {

/// How often one cell is more than three errors from the truth.
struct Misses {
  double trials = 0, misses = 0;

  void add(stats::Estimate value, stats::Estimate truth) {
    if (!std::isfinite(value.value + value.error + truth.value)) return;
    ++trials;
    const double allowed = 3 * std::hypot(value.error, truth.error) + 1e-12 * std::abs(truth.value);
    misses += std::abs(value.value - truth.value) > allowed ? 1 : 0;
  }

  /// Student's distribution alone misses 0.9% of the time with 16 replicas, and 2% with 8.
  [[nodiscard]] testing::AssertionResult are_rare() const {
    constexpr double kShare = 0.025;
    return testing::AssertionResult(misses <=
                                    kShare * trials + kSigmas * std::sqrt(kShare * trials))
           << misses << " of " << trials;
  }
};

constexpr int kSeedsTried = 200;

class SparseRuns : public testing::TestWithParam<const char*> {};

// The truth is a run of so many replicas that nothing in it is rare.
TEST_P(SparseRuns, CoverTheTruthInEveryCell) {
  const std::string line = GetParam();
  const std::vector<Table> truth = analysed(line + " --replicas 8000", {}, 0).tables;
  std::map<std::string, std::vector<Misses>> cells;
  for (int seed = 1; seed <= kSeedsTried; ++seed) {
    for (const Table& table : analysed(line + " --replicas 16", {}, seed).tables) {
      for (const std::string& column : table.columns) {
        if (std::ranges::count(table.columns, column + "_err") == 0) continue;
        std::vector<Misses>& rows = cells[table.name + '.' + column];
        rows.resize(table.rows.size());
        for (std::size_t row = 0; row < rows.size(); ++row)
          rows[row].add(estimate_in(table, row, column),
                        estimate_in(table_named(truth, table.name), row, column));
      }
    }
  }
  double trials = 0;
  for (const auto& [name, rows] : cells) {
    for (const Misses& row : rows) {
      EXPECT_TRUE(row.are_rare()) << name << ", row " << &row - rows.data();
      trials += row.trials;
    }
  }
  EXPECT_GT(trials, 4 * kSeedsTried);
}

INSTANTIATE_TEST_SUITE_P(
    All, SparseRuns,
    testing::Values(
        "equilibrium --eps 0.2 --sites 64 --max-distance 8 --times 0.001,0.1,10,100,1e3,6e3",
        "equilibrium --eps 0.3 --sites 48 --t-min 0.3 --t-max 600 --per-decade 12",
        "equilibrium --eps 0.3 --sites 5 --t-min 0.03 --t-max 3e3 --per-decade 6",
        "equilibrium --eps 1e-3 --sites 12000 --times 0.1,100,1e4",
        "equilibrium --eps 0.15 --model fa --dimension 2 --sites 10 --times 0.01,1,30,300",
        "quench --eps 1e-3 --sites 1000 --times 1e-4,1,1e3 --waiting-times 0,100 --max-length 24",
        "quench --eps 0.1 --eps0 0.02 --sites 600 --times 1e-3,1,300 --waiting-times 0,1 "
        "--max-length 4",
        "history --eps 0.3 --sites 50 --window 1 --t-min 0.01 --t-max 2e3 --intervals 1",
        "protocol --sites 20 --eps0 1e-3 --stage-eps 1e-3,0.5 --stage-durations 1,0.1",
        "cooling --rates 0.01 --sites 32 --steps 12 --reheat",
        "passage --eps 0.01 --distances 1,2,4", "superdomain --size 200 --ratio 2 --dr 1e-4,4"));

// On the first plateau, the site after each up-spin is refreshed and no other: that is a share
// 1 - exp(-1/2) of the sites since the start, and exp(-1/2) / 2 since any later time.
TEST(RareEvents, TheResponseInTheColdIsRightOrEmpty) {
  const Analysis cold =
      analysed("quench --eps 1e-6 --times 1000 --waiting-times 0,100 --replicas 16", {}, 2);
  const Table& table = table_named(cold.tables, "twotime");
  EXPECT_TRUE(
      agrees(estimate_in(table, 0, "chi"), 1e-6 * (1 - std::exp(-0.5)), {.relative = 0.02}));
  EXPECT_TRUE(std::isnan(table.number(1, "chi")) && std::isnan(table.number(1, "chi_scaled")));
  EXPECT_TRUE(mentions(cold.warnings.at(0), {"chi is empty", "--replicas"}));

  Misses misses;
  for (int seed = 1; seed <= kSeedsTried; ++seed) {
    const Analysis few = analysed(
        "quench --eps 1e-4 --times 40 --waiting-times 20 --sites 10000 --replicas 16 --engine "
        "lanes",
        {}, seed);
    misses.add(estimate_in(table_named(few.tables, "twotime"), 0, "chi"),
               {1e-4 * std::exp(-0.5) / 2, 0});
  }
  EXPECT_EQ(misses.trials, kSeedsTried);
  EXPECT_TRUE(misses.are_rare());
}

TEST(RareEvents, TheDynamicLengthDoesNotGatherTheNoiseOfLargeDistances) {
  const std::string line =
      "equilibrium --eps 0.2 --sites 1024 --t-min 30 --t-max 1e3 --engine lanes";
  // G4 has died away by 20, so with this many replicas no window matters.
  const Table truth = analysed(line + " --max-distance 20 --replicas 2000", {}, 0).summary;
  for (const char* column : {"xi4_tau", "xi4_tau0"}) {
    Misses misses;
    for (int seed = 1; seed <= 60; ++seed) {
      const stats::Estimate length = estimate_in(
          analysed(line + " --max-distance 512 --replicas 8", {}, seed).summary, 0, column);
      misses.add(length, estimate_in(truth, 0, column));
      EXPECT_NEAR(length.value / truth.number(0, column), 1, 0.6) << seed;
    }
    EXPECT_TRUE(misses.are_rare()) << column;
  }
}

TEST(RareEvents, WhatIsCertainHasNoError) {
  const Table start = analysed("equilibrium --eps 0.3 --sites 99 --times 0,1e5").tables[0];
  for (const char* column : {"C_err", "P1_err", "P0_err", "chi4_err"}) {
    EXPECT_EQ(start.number(0, column), 0) << column;
    EXPECT_GT(start.number(1, column), 0) << column;
  }
}

// Poisson's upper limits at one standard error, from the gamma distribution, are 1.841, 3.300 and
// 8.382 for 0, 1 and 5 events.
TEST(RareEvents, AnErrorReachesPoissonsUpperLimitAndThenFades) {
  for (const auto& [count, limit] : {std::pair{0.0, 1.841}, {1.0, 3.3}, {5.0, 8.382}})
    EXPECT_TRUE(close(stats::as_sum({count, std::sqrt(count)}, 1).error, limit - count, 0.05))
        << count;
  EXPECT_EQ(stats::as_sum({36, 6}, 1).error, 6);
}

TEST(RareEvents, TwoOrThreeReplicasDrawAWarning) {
  const std::string line = "quench --eps 0.1 --sites 999 --times 1 --replicas ";
  EXPECT_TRUE(mentions(analysed(line + "2").warnings.at(0), {"errors are rough", "--replicas"}));
  EXPECT_TRUE(analysed(line + "8").warnings.empty());
}

}  // namespace
}  // namespace eastsim::test
