// The doubling engine as a user meets it.
#include <fmt/format.h>

#include <cmath>

#include "tests/support/physics.hpp"
#include "tests/support/program.hpp"

namespace eastsim::test {
namespace {

using DoublingCommands = InScratchFolder;

TEST_F(DoublingCommands, GiveTheSameBytesHoweverTheWorkIsCut) {
  const std::string rest =
      " --engine doubling --records 8000 --sites 2e4 --t-max 1e5 --no-plot --out ";
  const std::string line = "equilibrium --eps 0.05,0.03 --replicas 3" + rest;
  ASSERT_TRUE(succeeded(cli(line + "whole --threads 1")));
  ASSERT_TRUE(succeeded(cli(line + "many --threads 8")));
  EXPECT_TRUE(same_tables("whole", "many"));

  ASSERT_TRUE(succeeded(cli("equilibrium --eps 0.05 --replicas 1 --threads 3" + rest + "grown")));
  ASSERT_TRUE(succeeded(cli(line + "grown")));
  EXPECT_TRUE(same_tables("whole", "grown"));

  for (const std::string eps : {"0.05", "0.03"})
    ASSERT_TRUE(succeeded(cli(fmt::format("equilibrium --eps {0} --replicas 3{1}{0}", eps, rest))));
  ASSERT_TRUE(succeeded(cli("merge 0.05 0.03 --no-plot --out points")));
  EXPECT_TRUE(same_tables("whole", "points"));

  for (const int shard : {0, 1})
    ASSERT_TRUE(succeeded(cli(fmt::format("{0}part{1} --shard {1}/2", line, shard))));
  ASSERT_TRUE(succeeded(cli("merge part0 part1 --no-plot --out shards")));
  EXPECT_TRUE(same_tables("whole", "shards"));
}

TEST_F(DoublingCommands, SayThatTheyAreApproximateAndShareNoFolderWithOtherEngines) {
  const std::string line =
      "equilibrium --eps 0.04 --sites 2000 --times 9 --replicas 2 --no-plot --out run";
  EXPECT_TRUE(mentions(cli(line + " --engine doubling").err, {"doubling engine", "approximate"}));
  EXPECT_TRUE(mentions(read_file("run/manifest.json"), {"\"approximate\"", "\"records\": 25000"}));
  for (const std::string engine : {"auto", "replay"})
    EXPECT_TRUE(refused(cli(fmt::format("{} --engine {}", line, engine)), {"--engine"}));
}

TEST_F(DoublingCommands, AreNeverChosenButAreNamedWhereNoExactEngineServes) {
  const Finished plan = cli("equilibrium --eps 0.001 --sites 5e5 --dry-run");
  EXPECT_TRUE(mentions(plan.out, {"zones engine", "more than a day",
                                  "--engine doubling, which is approximate, would take about"}));
  const Finished begun = cli("equilibrium --eps 0.001 --sites 5e5 --time-limit 0.1s --out long");
  EXPECT_TRUE(
      mentions(begun.err, {"warning: this would run for more than a day", "--engine doubling"}));
  EXPECT_TRUE(mentions(cli("equilibrium --eps 0.3,0.001 --dry-run").out,
                       {"--engine doubling", "above eps = 0.05"}));
  EXPECT_FALSE(mentions(cli("cooling --rates 1e-22 --sites 1e6 --dry-run").out, {"approximate"}));
  for (const std::string line :
       {"equilibrium --eps 1e-9", "quench --temperature 0.05 --engine zones",
        "equilibrium --eps 1e-7 --engine replay", "equilibrium --eps 0.001 --t-max 2e24",
        "equilibrium --eps 1e-3 --sites 1e6 --max-distance 1e5",
        "passage --eps 1e-6 --distances 1e6"})
    EXPECT_TRUE(refused(cli(line + " --out run"), {"--engine doubling"})) << line;
}

TEST_F(DoublingCommands, GiveErrorsAndFiguresForTimesWhoseSquaresOverflow) {
  const Finished finished = cli(
      "equilibrium --eps 1e-12 --engine doubling --records 8000 --sites 1e15 --max-distance 2e13 "
      "--per-decade 3 --replicas 2 --out run");
  ASSERT_TRUE(succeeded(finished));
  EXPECT_TRUE(mentions(finished.err, {"take --records"}));
  const Table summary = parse_table(read_file("run/summary.csv"));
  // An independent program gave ln tau = 663.39. So few records leave a bias of a few tenths.
  EXPECT_NEAR(std::log(summary.number(0, "tau")), 663.39, 1.5);
  EXPECT_GT(summary.number(0, "tau_err"), 1e-4 * summary.number(0, "tau"));
  EXPECT_LT(summary.number(0, "tau_err"), summary.number(0, "tau"));
  // The length at tau is 0.43 / eps for the exact engines, from eps = 0.05 down.
  EXPECT_NEAR(summary.number(0, "xi4_tau"), 0.43e12, 0.25e12);
  EXPECT_TRUE(mentions(read_file("run/manifest.json"), {"g4_distances", "20000000000000\n"}));
  EXPECT_EQ(parse_table(read_file("run/spatial.csv")).numbers("r").back(), 2e13);
  for (const std::string figure : {"relaxation", "scaled", "spatial"})
    EXPECT_TRUE(fs::exists("run/" + figure + ".png")) << figure;
}

TEST_F(DoublingCommands, LeaveEmptyThePassagesThatNoLibraryResolves) {
  const Finished finished = cli(
      "passage --eps 1e-12 --distances 128,256,257 --flip down --engine doubling --records 8000 "
      "--samples 20 --replicas 2 --no-plot --out run");
  EXPECT_TRUE(mentions(finished.err, {"empty from d = 255 to 256"}));
  const std::vector<double> means = parse_table(read_file("run/passage.csv")).numbers("mean");
  EXPECT_TRUE(std::isnan(means.at(1)));
  // Passing a power of two takes one more up-spin than reaching it does, which costs 1 / eps.
  EXPECT_GT(means.at(2), 1e12 * means.at(0));
}

TEST_F(DoublingCommands, RefuseWhatTheyCannotServe) {
  write_file("spins.txt", "0100100");
  const std::vector<std::pair<std::string, Words>> cases{
      {"equilibrium --eps 0.01 --model fa", {"--engine doubling", "--model"}},
      {"equilibrium --eps 1e-9 --softness 0.1", {"--engine doubling", "--softness"}},
      {"quench --eps 0.01 --dimension 2", {"--engine doubling", "--dimension"}},
      {"history --eps 0.01", {"--engine doubling", "history"}},
      {"protocol --stage-eps 0.01 --stage-durations 1", {"--engine doubling", "protocol"}},
      {"cooling --rates 1e-3", {"--engine doubling", "cooling"}},
      {"quench --eps 0.01 --initial spins.txt", {"--initial"}},
      {"quench --eps 0.01 --save-spins", {"--save-spins"}},
      {"equilibrium --eps 0.01 --save-spins", {"--save-spins"}},
      {"equilibrium --eps 0.01,0.06", {"--eps 0.06"}},
      {"equilibrium --eps 9e-13", {"--eps", "1e-12"}},
      {"quench --eps 0", {"--eps 0"}},
      {"equilibrium --eps 0.01 --t-max 1e30", {"--t-max"}},
      {"equilibrium --eps 1e-12 --t-max 2e300", {"--t-max", "1e+300"}},
      {"equilibrium --eps 0.01 --records 7999", {"--records", "8000"}},
      {"equilibrium --eps 0.01 --records 2e6", {"--records"}},
      {"equilibrium --eps 1e-12 --sites 2e17", {"--sites"}},
      {"passage --eps 0.01 --distances 1e15", {"--distances"}},
      {"quench --eps 1e-12 --sites 1e15", {"memory", "--sites", "--eps0"}},
      {"quench --eps 1e-12 --t-max 1e288", {"memory", "--eps0", "--t-max"}}};
  for (const auto& [line, parts] : cases)
    EXPECT_TRUE(refused(cli(line + " --engine doubling --out run"), parts)) << line;
  EXPECT_FALSE(fs::exists("run"));
}

}  // namespace
}  // namespace eastsim::test
