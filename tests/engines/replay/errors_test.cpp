// What a finite library does to a result, and whether the tables say so.
#include <fmt/format.h>

#include <cmath>

#include "engines/replay/recording.hpp"
#include "experiments/equilibrium/heterogeneity.hpp"
#include "tests/support/physics.hpp"
#include "tests/support/program.hpp"

namespace eastsim::test {
namespace {

bool warns_of_bias(const Analysis& analysis) {
  return std::ranges::any_of(analysis.warnings, [](const std::string& warning) {
    return static_cast<bool>(mentions(warning, {"biased", "--records"}));
  });
}

TEST(ReplayErrors, OneLibraryOfFewRecordsWarnsOfItsBias) {
  const std::string line = "equilibrium --eps 0.01 --sites 2000 --replicas 1 --engine replay";
  const Analysis rough = analysed(line + " --records 1");
  ASSERT_TRUE(warns_of_bias(rough));
  EXPECT_FALSE(warns_of_bias(analysed(line)));
  // The advice is a value that the flag takes, and is enough.
  for (const std::string& warning : rough.warnings) {
    const std::size_t flag = warning.find("--records ");
    if (flag == std::string::npos) continue;
    EXPECT_FALSE(warns_of_bias(
        analysed(line + " " + warning.substr(flag, warning.find(" or more") - flag))));
  }
}

// The two halves of a short region are correlated, and their plain product gives 1.81. The exact
// engines give 2.10 +- 0.01.
TEST(ReplayErrors, S4OfAShortRegionIsThatOfALongChain) {
  const std::string line =
      "equilibrium --eps 0.1 --times 1e4 --max-distance 30 --sites 60 --replicas 20000 --engine "
      "replay";
  const auto s4_in = [](const std::vector<Table>& tables) {
    return estimate_in(table_named(tables, "heterogeneity"), 0, "S4_zero");
  };
  EXPECT_TRUE(agrees(s4_in(analysed(line).tables), {2.10, 0.01}, {.relative = 0.08}));

  // If the libraries' scatter is not known, the product of the halves has to serve, with its
  // correction.
  const std::vector<Point> points = points_for(line);
  Heterogeneity sums(points[0]);
  const std::unique_ptr<Driver> driver = any_engine_driver();
  for (Replica& replica : started(points, 20000)) {
    while (!replica.done()) driver->advance(std::array{&replica}, {});
    sums.add(replica.tallies);
  }
  std::vector<Table> tables;
  Output out([&](Table piece, bool) { append_piece(tables, std::move(piece)); });
  sums.report({1e4}, out);
  out.flush();
  // That leaves out the pairs beyond the last distance, for which its error has a wide allowance.
  EXPECT_TRUE(close(s4_in(tables).value, 2.10, 0.07));
  EXPECT_FALSE(disagrees(s4_in(tables), 2.10));
}

TEST(ReplayErrors, TheErrorOfS4CoversTheLibrariesOfBothEngines) {
  const auto s4 = [](const std::string& flags) {
    const Analysis analysis =
        analysed("equilibrium --eps 0.05 --times 1e5 --max-distance 20 " + flags);
    return estimate_in(table_named(analysis.tables, "heterogeneity"), 0, "S4_zero");
  };
  const stats::Estimate exact = s4("--sites 32768 --replicas 64 --engine zones");
  EXPECT_TRUE(agrees(s4("--sites 40 --replicas 4000 --engine replay --zone-states 16 --records 30"),
                     exact, {.relative = 0.3}));
  EXPECT_TRUE(agrees(s4("--sites 4000 --replicas 16 --engine doubling --records 8000"), exact,
                     {.relative = 0.15}));
}

TEST(ReplayErrors, ARegionThatIsShorterThanTheCorrelationsHasNoG4) {
  const Analysis analysis = analysed(
      "equilibrium --eps 0.03 --times 2e7 --max-distance 5 --sites 10 --replicas 5 --engine "
      "replay");
  EXPECT_TRUE(std::isnan(table_named(analysis.tables, "spatial").number(0, "G4")));
  EXPECT_TRUE(mentions(analysis.warnings.back(), {"G4", "--sites"}));
}

// The top level hardly ever sees a helper. Doubling gives 0.04426 +- 0.00006 here.
TEST(ReplayErrors, ALevelThatCannotBeBalancedStillServes) {
  const Table summary =
      analysed("quench --engine replay --eps 1e-6 --nu-max 4 --per-decade 1 --replicas 8").summary;
  EXPECT_TRUE(agrees(estimate_in(summary, 0, "density"), {0.04426, 0.00006}));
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
