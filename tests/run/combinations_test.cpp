// --sweep and --independent, as a user runs them.
#include <fmt/format.h>
#include <gtest/gtest.h>

#include <cmath>

#include "tests/support/physics.hpp"
#include "tests/support/program.hpp"

namespace eastsim::test {
namespace {

using SweptFlags = InScratchFolder;

Table csv_at(const std::string& path) { return parse_table(read_file(path)); }

TEST_F(SweptFlags, APointHasTheBytesThatItHasAloneInEverySimulation) {
  for (const auto& [line, sweep, alone, column] : std::vector<std::array<std::string, 4>>{
           {"equilibrium --eps 0.5,0.4,0.3 --sites 200", "softness=0,0.01 --sweep right_weight=0.5",
            "softness 0.01 --right-weight 0.5", "softness"},
           {"quench --eps 0.2 --sites 12 --t-max 9 --waiting-times 1", "dimension=1..2",
            "dimension 2", "dimension"},
           {"quench --eps 0.2 --sites 99 --t-max 9", "eps0=0.5,2", "eps0 2", "eps0"},
           {"history --eps 0.5 --sites 50", "softness=0,0.1", "softness 0.1", "softness"},
           {"trajectory --eps 0.5 --t-max 9", "sites=50,70", "sites 70", "sites"},
           {"protocol --stage-eps 0.5 --stage-durations 9 --model fa --sites 99", "threshold=1,2",
            "threshold 2", "threshold"},
           {"cooling --rates 0.1 --steps 3", "sites=50,70", "sites 70", "sites"}}) {
    fs::remove_all("swept");
    fs::remove_all("alone");
    ASSERT_TRUE(succeeded(
        cli(fmt::format("{} --sweep {} --replicas 8 --no-plot --out swept", line, sweep))));
    ASSERT_TRUE(succeeded(
        cli(fmt::format("{} --{} --independent --replicas 8 --no-plot --out alone", line, alone))));
    for (const fs::path& file : files_in("alone", ".csv")) {
      const Table own = csv_at(file);
      const Table rows =
          csv_at("swept" / file.filename()).where(column, std::stod(split(alone, ' ')[1]));
      EXPECT_EQ(with_columns(rows, own.columns).csv(), own.csv()) << line << ' ' << file;
    }
  }
}

/// The correlation over 2000 replicas between the final numbers of up-spins at two points.
double correlation_between(const Point& first, const Point& second) {
  stats::Jackknife sums(5);
  for (std::uint64_t index = 0; index < 2000; ++index) {
    std::array replicas{start_replica(first.setup, index), start_replica(second.setup, index)};
    finish(*any_engine_driver(), replicas);
    const auto x = static_cast<double>(replicas[0].tallies[1]);
    const auto y = static_cast<double>(replicas[1].tallies[1]);
    sums.add(std::array{x, y, x * x, y * y, x * y});
  }
  const stats::Sums s = sums.sums();
  return (s.mean(4) - s.mean(0) * s.mean(1)) /
         std::sqrt(stats::variance(s, 0, 2) * stats::variance(s, 1, 3));
}

TEST(IndependentPoints, AreUncorrelatedAndOthersAreNot) {
  const std::string line = "equilibrium --eps 0.3 --times 1 ";
  const std::vector<Point> swept = points_for(line + "--sweep sites=64,80");
  const double bound = kSigmas / std::sqrt(2000);
  EXPECT_LT(std::abs(correlation_between(swept[0], swept[1])), bound);
  const auto between = [&](const std::string& flags) {
    return correlation_between(points_for(line + flags)[0],
                               points_for(line + "--model fa " + flags)[0]);
  };
  EXPECT_LT(std::abs(between("--sites 64 --independent")), bound);
  EXPECT_GT(between("--sites 64"), 0.5);
}

TEST(IndependentPoints, WhatIsOnlyMeasuredLeavesTheKeyAlone) {
  const auto key_of = [](const std::string& flags) {
    return points_for("equilibrium --independent --sites 64 " + flags)
        .back()
        .setup.spin_job()
        .key.value;
  };
  EXPECT_EQ(key_of("--eps 0.3"),
            key_of("--eps 0.5,0.3 --save-spins --max-distance 9 --times 5 --softness 0"));
  EXPECT_NE(key_of("--eps 0.3"), key_of("--eps 0.3 --softness 1e-12"));
}

TEST_F(SweptFlags, ASweepExtendsShardsAndMerges) {
  const std::string line = "equilibrium --sites 200 --no-plot --eps 0.5,0.4 --sweep softness=";
  ASSERT_TRUE(succeeded(cli(line + "0,0.01,0.1 --replicas 12 --out whole")));
  ASSERT_TRUE(succeeded(cli(line + "0.1,0 --replicas 8 --out grown")));
  EXPECT_TRUE(
      mentions(cli(line + "0.01 --replicas 12 --out grown").err, {"also holds 4 other points"}));
  EXPECT_EQ(csv_at("grown/summary.csv").numbers("replicas"),
            (std::vector<double>{8, 8, 12, 12, 8, 8}));
  ASSERT_TRUE(succeeded(cli(line + "0,0.1 --replicas 12 --out grown")));
  EXPECT_TRUE(same_tables("whole", "grown"));

  ASSERT_TRUE(succeeded(cli(line + "0,0.01 --replicas 12 --shard 0/2 --out a")));
  ASSERT_TRUE(succeeded(cli(line + "0,0.01 --replicas 12 --shard 1/2 --out b")));
  ASSERT_TRUE(succeeded(cli(line + "0.1 --replicas 12 --out c")));
  ASSERT_TRUE(succeeded(cli("merge c a b --no-plot --out merged")));
  EXPECT_TRUE(same_tables("whole", "merged"));

  EXPECT_TRUE(refused(cli(line + "0.5 --model fa --out whole"), {"--right-weight is 0"}));
  EXPECT_TRUE(refused(cli(line + "0.1 --t-max 3 --replicas 12 --out whole"), {"--t-max"}));
  EXPECT_TRUE(
      refused(cli("equilibrium --sites 200 --eps 0.5 --out whole"), {"--sweep is over softness"}));
}

TEST_F(SweptFlags, ACombinationThatIsAddedLaterGetsItsOwnEngine) {
  const std::string line = "history --eps 0.5 --sites 50 --no-plot --sweep softness=0";
  ASSERT_TRUE(succeeded(cli(line + ",0.1 --out whole")));
  ASSERT_TRUE(succeeded(cli(line + " --out grown")));
  ASSERT_TRUE(succeeded(cli(line + ",0.1 --out grown")));
  EXPECT_TRUE(same_tables("whole", "grown"));
}

TEST_F(SweptFlags, AConfigFileSweepsInAnyOfItsForms) {
  const std::string line = "equilibrium --eps 0.5 --times 1 --replicas 4 --no-plot --out ";
  ASSERT_TRUE(succeeded(cli(line + "flags --sweep sites=30,40 --sweep right-weight=0..1:0.5")));
  for (const char* text : {"[sweep]\nsites = [30, 40]\nright_weight = '0..1:0.5'",
                           "sweep = {sites = [30, 40], right-weight = [0, 0.5, 1]}",
                           "sweep = ['sites=30,40', 'Right_Weight = 0,0.5,1']",
                           "sweep.sites = '30,40'\nsweep.right-weight = '0..1:0.5'"}) {
    fs::remove_all("file");
    write_file("sweep.toml", text);
    ASSERT_TRUE(succeeded(cli(line + "file --config sweep.toml"))) << text;
    EXPECT_TRUE(same_tables("flags", "file")) << text;
  }
  ASSERT_TRUE(succeeded(cli(line + "overridden --config sweep.toml --sites 50")));
  EXPECT_EQ(csv_at("overridden/summary.csv").numbers("sites"), (std::vector<double>{50, 50, 50}));
}

TEST_F(SweptFlags, BadSweepsAreRefused) {
  const std::string line = "equilibrium --out run --eps 0.3,0.2 --sweep ";
  for (const auto& [rest, parts] : std::vector<std::pair<std::string, Words>>{
           {"replicas=4,8",
            {"'replicas'", "softness, right-weight, sites, dimension or threshold"}},
           {"eps=0.1", {"--eps takes a list itself"}},
           {"softness", {"NAME=LIST"}},
           {"softness=0.1,1e-1", {"twice"}},
           {"softness=-1", {"--sweep softness", "1e-12 to 100"}},
           {"softness=1 --sweep softness=2", {"more than once"}},
           {"sites=64 --sites 32", {"not both"}},
           {"threshold=1,2", {"with threshold=2", "no site could meet"}},
           {"sites=2..101 --sweep softness=1e-3:1:51", {"10200 points", "10000"}},
           {"sites=9 --times 0:1000:101", {"A..B:STEP", "'0..1000:10'"}}}) {
    EXPECT_TRUE(refused(cli(line + rest), parts)) << rest;
  }
  EXPECT_TRUE(refused(cli("passage --eps 0.3 --distances 2 --sweep sites=9 --out run"),
                      {"no flag that can be swept"}));
  EXPECT_TRUE(
      refused(cli("theory activity --eps 0.3 --sites 4 --bias -0.1:0.1:11"), {"'-0.1..0.1:0.02'"}));
  EXPECT_FALSE(fs::exists("run"));
}

TEST_F(SweptFlags, EachCombinationHasItsOwnFitAndFiguresAndSizesAreCompared) {
  ASSERT_TRUE(succeeded(cli(
      "equilibrium --model fa --eps 0.5,0.4,0.3 --sweep sites=100,200 --replicas 8 --out run")));
  const Table fit = csv_at("run/fit.csv");
  EXPECT_EQ(fit.numbers("sites"), (std::vector<double>{100, 200}));
  EXPECT_EQ(fit.cell(1, "model"), Cell("fa"));
  EXPECT_EQ(csv_at("run/summary.csv").cell(0, "engine"), Cell("lists"));
  EXPECT_TRUE(fs::exists("run/size.png") && fs::exists("run/spectrum-sites=200.pdf"));
  EXPECT_TRUE(mentions(read_file("run/relaxation-sites=200.gp"), {"FA model, 1D, 200 sites"}));
}

}  // namespace
}  // namespace eastsim::test
