// Derived numbers are right, with errors that cover the truth, or else empty with a warning.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <random>

#include "analysis/statistics/fit.hpp"
#include "experiments/comparison/comparison.hpp"
#include "tests/support/physics.hpp"
#include "tests/support/program.hpp"

namespace eastsim::test {
namespace {

using stats::Estimate;

/// An error bar should cover the truth 68% of the time, and three of them nearly always.
testing::AssertionResult covers(const std::vector<Estimate>& estimates, double truth) {
  const auto trials = static_cast<double>(estimates.size());
  const auto share_within = [&](double errors) {
    return static_cast<double>(std::ranges::count_if(
               estimates,
               [&](const Estimate& e) { return std::abs(e.value - truth) < errors * e.error; })) /
           trials;
  };
  if (share_within(3) < 0.97)
    return testing::AssertionFailure() << share_within(3) << " within three errors";
  return agrees({share_within(1), std::sqrt(0.683 * 0.317 / trials)}, 0.683, kOfACoverage);
}

/// For where no exact value is known: it still shows whether the scatter matches the errors.
double mean_of(const std::vector<Estimate>& estimates) {
  double sum = 0;
  for (const Estimate& estimate : estimates) sum += estimate.value;
  return sum / static_cast<double>(estimates.size());
}

/// Every column that has an error, in the last row of each table, over many seeds.
std::map<std::string, std::vector<Estimate>> over_seeds(const std::string& line) {
  std::map<std::string, std::vector<Estimate>> all;
  for (int seed = 1; seed <= 400; ++seed) {
    for (const Table& table : analysed(line, {}, seed).tables) {
      for (const std::string& column : table.columns) {
        if (table.rows.empty() || std::ranges::count(table.columns, column + "_err") == 0) continue;
        all[table.name + '.' + column].push_back(estimate_in(table, table.rows.size() - 1, column));
      }
    }
  }
  return all;
}

// The ring for chi4 is long enough to keep some tens of unflipped spins to the end. With a handful,
// their variance is too skewed for any symmetric error bar, as docs/tables.md warns.
TEST(Coverage, OfEveryColumnOfEveryExperiment) {
  for (const std::string line :
       {("equilibrium --eps 0.3 --sites 900 --t-max 300 --replicas 64 --max-distance 12 "
         "--engine lanes"),
        "cooling --rates 0.01 --from-temperature 1 --steps 2 --sites 200 --replicas 64",
        "quench --eps 0.2 --sites 200 --times 3,20 --waiting-times 3 --max-length 3 --replicas 64",
        "superdomain --size 600 --ratio 2 --dr 0.5 --replicas 64",
        ("history --eps 0.5 --sites 64 --window 1 --t-min 1 --t-max 4 --intervals 1 "
         "--replicas 64")}) {
    for (const auto& [column, estimates] : over_seeds(line)) {
      // The last bin of lengths is all but empty, and a count of nothing has no spread.
      if (column == "lengths.P") continue;
      if (column == "summary.blocked" && line.find("--threshold") == std::string::npos) continue;
      EXPECT_TRUE(covers(estimates, mean_of(estimates))) << column << " of " << line;
    }
  }
}

TEST(Coverage, OfTauAgainstTheMasterEquation) {
  const Table exact = exact_table("ring --eps 0.5 --sites 8 --times 5:40:400");
  const std::vector<double> curve = exact.numbers("P1");
  const auto row = static_cast<std::size_t>(
      std::ranges::find_if(curve, [](double p) { return p < std::exp(-1); }) - curve.begin());
  EXPECT_TRUE(covers(
      over_seeds("equilibrium --eps 0.5 --sites 8 --t-max 60 --replicas 300").at("summary.tau"),
      exact.number(row, "t")));
}

TEST(Coverage, OfPassageTimesAndTheVelocity) {
  const std::vector<double> exact =
      exact_table("passage --eps 1 --distances 6,12 --flip up").numbers("mean");
  const auto up = over_seeds("passage --eps 1 --distances 6,12 --flip up --replicas 150");
  EXPECT_TRUE(covers(up.at("passage.mean"), exact[1]));
  EXPECT_TRUE(covers(up.at("passage.mean_log"), mean_of(up.at("passage.mean_log"))));
  EXPECT_TRUE(covers(up.at("front.velocity"), 6 / (exact[1] - exact[0])));
  // At eps = 1 the last site flips either way at the same rate.
  EXPECT_TRUE(covers(over_seeds("passage --eps 1 --distances 6,12 --flip down --replicas 150")
                         .at("front.velocity"),
                     6 / (exact[1] - exact[0])));
}

// Widening by chi^2 and never narrowing makes these errors cover a little more than 68%.
TEST(Coverage, OfTheFit) {
  std::mt19937 random(1);
  std::normal_distribution<double> noise(0, 0.03);
  const std::vector<double> x{1, 1.5, 2, 2.5, 3, 3.5, 4, 5};
  std::vector<Estimate> curvatures;
  for (int trial = 0; trial < 400; ++trial) {
    std::vector<Estimate> y(x.size());
    std::ranges::transform(x, y.begin(), [&](double at) {
      return Estimate{1 + 1.6 * at + 0.88 * at * at + noise(random), 0.03};
    });
    curvatures.push_back(stats::fit_polynomial(x, y, 2).coefficients[2]);
  }
  EXPECT_TRUE(covers(curvatures, 0.88));
}

TEST(Coverage, OfTheSuperdomainPredictions) {
  const Table relaxation =
      analysed("equilibrium --eps 0.3 --sites 50 --times 60 --replicas 2").tables[0];
  std::map<std::string, std::vector<Estimate>> all;
  for (int seed = 1; seed <= 400; ++seed) {
    const Table row =
        compare(relaxation,
                analysed("passage --eps 0.3 --distances 1..7 --replicas 150", {}, seed).tables[0],
                analysed("superdomain --size 300 --dr-max 2.4 --steps 8 --replicas 32", {}, seed)
                    .tables[0])
            .tables[0];
    for (const char* column : {"P1_down_mean", "P1_down_log", "P1_up_mean", "P1_up_log"})
      all[column].push_back(estimate_in(row, 0, column));
  }
  for (const auto& [column, estimates] : all)
    EXPECT_TRUE(covers(estimates, mean_of(estimates))) << column;
}

using Unsupported = InScratchFolder;

TEST_F(Unsupported, NumbersAreEmptyAndTheWarningNamesTheColumnAndTheFlag) {
  struct Case {
    std::string line, table, column, flag;
  };
  for (const Case& one : std::vector<Case>{
           {"equilibrium --eps 0.1 --sites 512 --times 10,1e6 --replicas 16", "summary", "tau",
            "more --times"},
           {"equilibrium --eps 0.1 --t-max 30", "summary", "tau", "--t-max"},
           {"equilibrium --eps 0.1 --t-max 30", "summary", "stretch", "--t-max"},
           {"equilibrium --eps 0.3 --t-min 20", "summary", "stretch", "--t-min"},
           {"equilibrium --eps 0.3 --per-decade 1", "summary", "stretch", "--per-decade"},
           {"passage --eps 0.2 --flip up --distances 5,7,10", "front", "velocity", "--distances"},
           {"passage --eps 0.2 --flip up --distances 5,8,200 --t-max 1e4", "front", "velocity",
            "--t-max"},
           {"passage --eps 0.5 --flip down --distances 50,51 --replicas 9", "front", "velocity",
            "--replicas"}}) {
    fs::remove_all("run");
    const Finished finished = cli(one.line + " --no-plot --out run");
    EXPECT_TRUE(mentions(finished.err, {one.column + " is empty", one.flag})) << one.line;
    EXPECT_TRUE(
        std::isnan(parse_table(read_file("run/" + one.table + ".csv")).number(0, one.column)))
        << one.line;
  }
}

TEST_F(Unsupported, PredictionsAreNotInterpolatedAcrossWideGaps) {
  const Table relaxation =
      analysed("equilibrium --eps 0.3 --sites 50 --times 60 --replicas 2").tables[0];
  const auto compared = [&](const std::string& distances, const std::string& reaches) {
    return compare(relaxation, analysed("passage --eps 0.3 --distances " + distances).tables[0],
                   analysed("superdomain --size 1e4 --replicas 4 --dr " + reaches).tables[0]);
  };
  const Analysis few_distances = compared("1,10", "0.3,3");
  EXPECT_TRUE(std::isnan(few_distances.tables[0].number(0, "P1_up_mean")));
  EXPECT_TRUE(mentions(few_distances.warnings.at(0), {"--distances"}));
  const Analysis few_reaches = compared("1..8", "3");
  EXPECT_TRUE(std::isnan(few_reaches.tables[1].number(0, "P1")));
  EXPECT_TRUE(mentions(few_reaches.warnings.at(0), {"--steps"}));
}

TEST_F(Unsupported, NoFlagIsIgnoredInSilence) {
  for (const auto& [line, flag] : std::vector<std::pair<std::string, std::string>>{
           {"equilibrium --eps 0.3,0.01 --zone-states 64",
            "--zone-states has no effect at eps=0.3,"},
           {"equilibrium --eps 0.01 --no-fold", "--no-fold has no effect"},
           {"superdomain --no-fold", "--no-fold has no effect"},
           {"superdomain --engine lanes", "--engine lanes has no effect"},
           {"quench --eps 0.1 --model fa --max-length 9", "--max-length has no effect"},
           {"quench --eps 0.2,0.1 --t-max 5,50 --waiting-times 9",
            "at eps = 0.2, the --waiting-times"}})
    EXPECT_TRUE(mentions(cli(line + " --dry-run").err, {flag})) << line;
  EXPECT_EQ(cli("equilibrium --eps 0.3 --engine zones --zone-states 64 --dry-run").err, "");
  EXPECT_EQ(cli("equilibrium --eps 0.3 --no-fold --dry-run").err, "");
}

TEST_F(Unsupported, ShortRingsAndReversedGridsAreNamed) {
  for (const auto& [line, flag] : std::vector<std::pair<std::string, std::string>>{
           {"equilibrium --eps 0.005 --sites 200 --times 1", "larger --sites"},
           {"history --eps 0.05 --sites 100 --t-max 10", "larger --sites"},
           {"quench --eps 0.01 --sites 64 --t-max 1e8", "larger --sites"},
           {"equilibrium --eps 0.4,0.3,0.2,0.1 --t-max 1", "fit.csv is empty"},
           {"quench --eps 0.1 --sites 999 --t-min 9 --t-max 3", "--t-min is above --t-max"}}) {
    fs::remove_all("run");
    EXPECT_TRUE(mentions(cli(line + " --quiet --no-plot --out run").err, {flag})) << line;
    EXPECT_TRUE(mentions(cli("report run --no-plot").err, {flag})) << line;
  }
}

}  // namespace
}  // namespace eastsim::test
