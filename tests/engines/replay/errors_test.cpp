// What a finite library does to a result, and whether the tables say so.
#include <fmt/format.h>

#include <cmath>

#include "engines/replay/recording.hpp"
#include "tests/support/physics.hpp"
#include "tests/support/program.hpp"

namespace eastsim::test {
namespace {

bool warns_of_bias(const Analysis& analysis) {
  return std::ranges::any_of(analysis.warnings, [](const std::string& warning) {
    return static_cast<bool>(mentions(warning, {"biased", "--records"}));
  });
}

TEST(ReplayErrors, TheScatterOfTauOverSeedsIsItsErrorBar) {
  constexpr int kSeeds = 400;
  stats::Jackknife sums(3);
  double library_variance = 0;
  for (int seed = 1; seed <= kSeeds; ++seed) {
    const Table summary =
        analysed(
            "equilibrium --eps 0.04 --sites 4000 --t-min 3e5 --t-max 1e7 --per-decade 4 "
            "--replicas 8 --engine replay --zone-states 16 --records 30",
            {}, seed)
            .summary;
    const stats::Estimate tau = estimate_in(summary, 0, "tau");
    const double log = std::log(tau.value);
    sums.add(std::array{log, log * log, std::pow(tau.error / tau.value, 2)});
    library_variance += std::pow(summary.number(0, "library_scatter"), 2) / 8 / kSeeds;
  }
  const stats::Estimate ratio = sums.estimate(
      [](const stats::Sums& s) { return std::sqrt(stats::variance(s, 0, 1) / s.mean(2)); });
  EXPECT_TRUE(agrees(ratio, 1, {.relative = 0.2}));
  // Errors that left the libraries out would fail that.
  EXPECT_TRUE(disagrees(ratio, std::sqrt(1 - library_variance / sums.sums().mean(2))));
}

TEST(ReplayErrors, VeryFewRecordsGiveABiasAndItsWarning) {
  // From the master equation.
  constexpr double kExact = 1325252792358;
  const std::string line =
      "passage --eps 0.001 --distances 12 --flip up --engine replay --zone-states 16";
  const Analysis few = analysed(line + " --records 1 --samples 10 --replicas 1500");
  EXPECT_TRUE(disagrees(estimate_in(few.tables[0], 0, "mean"), kExact));
  EXPECT_TRUE(warns_of_bias(few));
  const Analysis usual = analysed(line);
  // The default flags are under test, and they give an error of 4%.
  EXPECT_TRUE(agrees(estimate_in(usual.tables[0], 0, "mean"), kExact, {.relative = 0.2}));
  EXPECT_FALSE(warns_of_bias(usual));

  for (const std::string experiment : {"equilibrium", "quench"}) {
    const std::string run = experiment + " --eps 0.01 --engine replay --zone-states 16";
    EXPECT_TRUE(warns_of_bias(analysed(run + " --records 3 --sites 10000"))) << experiment;
    EXPECT_FALSE(warns_of_bias(analysed(run + " --sites 10000"))) << experiment;
  }
}

/// For each level, the mean square of the logarithm of its balance.
std::vector<double> imbalances(int records, int libraries) {
  const std::vector<Point> points = points_for(
      fmt::format("equilibrium --eps 0.01 --engine replay --zone-states 16 --records {}", records));
  const replay::ExactZones exact_zones(replay::ExactZones::parameters_of(points[0].setup),
                                       [](double) {});
  std::vector<double> squares;
  for (Replica& replica : started(points, libraries)) {
    replay::record_library(replica, exact_zones, {}, {Clock::time_point::max()});
    const std::vector<replay::LevelTables>& levels = replay::State::of(replica).levels;
    squares.resize(levels.size());
    for (std::size_t i = 0; i < levels.size(); ++i)
      squares[i] += std::pow(std::log(levels[i].summary.balance), 2) / libraries;
  }
  return squares;
}

TEST(ReplayErrors, EachLevelsBalanceTendsToOne) {
  const std::vector<double> few = imbalances(100, 32);
  const std::vector<double> many = imbalances(6400, 4);
  ASSERT_EQ(many.size(), 5);
  for (std::size_t level = 0; level < many.size(); ++level) {
    // It falls as one over the root of the records, and so by 8.
    EXPECT_LT(std::sqrt(many[level]), kSigmas * std::sqrt(few[level]) / 8) << level;
    EXPECT_LT(std::sqrt(many[level]), 0.06) << level;
  }
}

}  // namespace
}  // namespace eastsim::test
