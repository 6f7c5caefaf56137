// --rule, the named models and --graph, as a user meets them.
#include <fmt/format.h>

#include <cmath>

#include "tests/support/physics.hpp"
#include "tests/support/program.hpp"

namespace eastsim::test {
namespace {

using RuleFlags = InScratchFolder;

const std::string kBriefRun = "equilibrium --eps 0.7 --times 1,5 --no-plot ";

TEST_F(RuleFlags, GiveOneFolderForEverySpellingOfARule) {
  const std::vector<std::pair<Words, Words>> spellings{
      {{}, {"--rule", "[-1] and (E or not E)"}},
      {{"--model", "fa", "--facilitation", "any"}, {"--rule", "not (not w and not e)"}},
      {{"--dimension", "2", "--facilitation", "any"}, {"--dimension", "2", "--rule", "S|W"}},
      {{"--dimension", "2", "--threshold", "2", "--facilitation", "any"},
       {"--model", "North-East"}},
      {{"--model", "north-east"}, {"--dimension", "2", "--rule", "W and S"}},
      {{"--model", "fa", "--dimension", "2", "--threshold", "2", "--facilitation", "any"},
       {"--model", "fa2"}},
      {{"--model", "fa", "--dimension", "3", "--threshold", "3", "--facilitation", "any"},
       {"--dimension", "3", "--rule", "3 of (U, D, N, S, E, W)"}},
      {{"--model", "duarte"}, {"--dimension", "2", "--rule", "N and S or W and (N or S)"}},
      {{"--model", "spiral", "--independent"},
       {"--independent", "--dimension", "2", "--rule", "(W&NW | E&SE) & (SW&S | NE&N)"}},
      {{"--rule", "[-2]"}, {"--rule", "!![ -2 ]"}},
      {{"--graph", "regular:3"}, {"--graph", "Regular: 3", "--model", "fa"}}};
  for (const auto& [first, second] : spellings) {
    fs::remove_all("grown");
    fs::remove_all("whole");
    ASSERT_TRUE(succeeded(cli(kBriefRun + "--sites 6 --replicas 2 --out grown", first)));
    ASSERT_TRUE(succeeded(cli(kBriefRun + "--sites 6 --replicas 4 --out grown", second)));
    ASSERT_TRUE(succeeded(cli(kBriefRun + "--sites 6 --replicas 4 --out whole", first)));
    EXPECT_TRUE(same_tables("whole", "grown")) << second.back();
    EXPECT_EQ(read_file("whole/manifest.json"), read_file("grown/manifest.json"));
  }
}

TEST_F(RuleFlags, KeepOtherRulesAndGraphsOutOfAFolder) {
  write_file("ring.txt", "0 1\n1 2\n2 3\n3 0\n");
  write_file("path.txt", "0 1\n1 2\n2 3\n");
  const Words all{
      "", "--rule E", "--rule E|[2]", "--graph regular:2", "--graph ring.txt", "--graph path.txt"};
  for (const std::string& start :
       {kBriefRun + "--replicas 2 ",
        std::string("theory activity --eps 0.5 --bias 0.1 --boundary ring --no-plot ")}) {
    for (const std::string& first : all) {
      if (start.starts_with("theory") && first.ends_with(":2")) continue;
      fs::remove_all("run");
      ASSERT_TRUE(succeeded(cli(fmt::format("{}--sites 4 --out run {}", start, first))));
      ASSERT_TRUE(succeeded(cli("report run --no-plot")));
      for (const std::string& second : all) {
        if (first == second || (start.starts_with("theory") && second.ends_with(":2"))) continue;
        EXPECT_TRUE(
            refused(cli(fmt::format("{}--sites 4 --out run {}", start, second)), {"take a new"}))
            << first << ", " << second;
      }
    }
  }
}

TEST_F(RuleFlags, GiveTheEastRuleItsOwnEngines) {
  EXPECT_EQ(plan_of("equilibrium --rule W --eps 0.01 --engine auto").common_engine(), "zones");
  EXPECT_EQ(plan_of("equilibrium --rule W --eps 1e-6 --engine doubling").common_engine(),
            "doubling");
  EXPECT_EQ(
      plan_of("equilibrium --rule S|W --dimension 2 --eps 0.01 --engine folds").common_engine(),
      "folds");
}

TEST_F(RuleFlags, AreTakenByEveryExperiment) {
  write_file("kite.txt", "a b\nb c\nc a\nc d\n");
  write_file("rule.toml", "rule = \"W or [-2]\"\nsites = 40\n");
  write_file("graph.toml", "graph = \"kite.txt\"\nthreshold = 2\n");
  int run = 0;
  for (const std::string model :
       {"--config rule.toml", "--config graph.toml", "--graph regular:3 --sites 40"}) {
    for (const std::string experiment :
         {"equilibrium --eps 0.5 --t-max 9 --save-spins",
          "quench --eps 0.3 --t-max 9 --waiting-times 1", "history --eps 0.5 --t-max 9",
          "trajectory --eps 0.5 --t-max 9 --save-flips",
          "protocol --stage-eps 0.3,1 --stage-durations 2,2",
          "cooling --rates 0.1 --from-temperature 2"}) {
      const std::string folder = "run" + std::to_string(++run);
      ASSERT_TRUE(succeeded(
          cli(fmt::format("{} {} --replicas 3 --no-plot --out {}", experiment, model, folder))));
      const Table summary = parse_table(read_file(folder + "/summary.csv"));
      EXPECT_GE(summary.number(0, "blocked"), 0) << experiment << ' ' << model;
      EXPECT_TRUE(mentions(read_file(folder + "/summary.csv"),
                           {model.ends_with("rule.toml") ? "custom,1,40,,,0,lists,,W or [-2],"
                            : model.ends_with("40")      ? "count,,regular:3"
                                                         : "4 sites and 4 edges"}));
      if (experiment.find("--save") != std::string::npos) {
        EXPECT_TRUE(succeeded(cli(fmt::format("export {0} --unpack --out {0}.h5", folder))));
      }
    }
  }
}

TEST_F(RuleFlags, AreRefusedAtOnceWithTheirCause) {
  write_file("kite.txt", "a b\nb c\nc a\nc d\n");
  write_file("down.txt", "000000");
  const std::string timed = "equilibrium --eps 0.5 --t-max 9 ";
  const std::vector<std::pair<std::string, Words>> cases{
      {timed + "--rule W&X", {"position 3", "'X'"}},
      {timed + "--rule W or E", {"'or' follows no flag", "needs quotes"}},
      {timed + "--rule W&!W", {"never true"}},
      {timed + "--rule W|[-3] --sites 3", {"[-3]", "back to the site itself"}},
      {timed + "--rule W&!E --sites 2", {"never true", "larger --sites"}},
      {timed + "--rule W --threshold 1", {"--rule or --threshold, not both"}},
      {timed + "--rule W --sweep dimension=1,2", {"--sweep dimension cannot go with --rule"}},
      {timed + "--model duarte --dimension 1", {"square lattice"}},
      {timed + "--model duarte --threshold 2", {"whole rule", "--threshold"}},
      {timed + "--model fa2 --facilitation count", {"has --facilitation any"}},
      {timed + "--model spiral --engine tree", {"take --engine lists"}},
      {timed + "--graph regular:3 --engine zones", {"a graph", "take --engine lists"}},
      {"quench --eps 0.01 --t-max 9 --graph regular:3 --engine doubling", {"cannot run a graph"}},
      {"equilibrium --eps 0.01 --t-max 9 --rule E --engine replay", {"cannot run a rule outside"}},
      {timed + "--graph regular:3 --sites 11", {"even number of sites"}},
      {timed + "--graph regular:4 --sites 4", {"at least 5 sites"}},
      {timed + "--graph regular:64 --sites 1e7", {"at most 4194304 sites"}},
      {timed + "--graph regular:x", {"from 2 to 64"}},
      {timed + "--graph regular:4 --threshold 5", {"at most 4 on this graph"}},
      {timed + "--graph regular:4 --model east", {"no directions"}},
      {timed + "--graph regular:4 --dimension 2", {"--graph or --dimension, not both"}},
      {timed + "--graph regular:4 --max-distance 3", {"G4", "a graph has none"}},
      {timed + "--graph kite.txt --sites 5", {"the graph has 4 sites"}},
      {timed + "--graph absent.txt", {"absent.txt", "No such file"}},
      {"equilibrium --eps 0.5 --rule E", {"--t-max or --times is needed"}},
      {"equilibrium --eps 0.5 --graph kite.txt", {"--t-max or --times is needed", "a graph"}},
      {"quench --eps 0 --rule E", {"--t-max or --times is needed"}},
      {"history --eps 0.5 --rule E", {"--t-max is needed"}},
      {"cooling --rates 0.1 --rule E", {"--from-temperature is needed"}},
      {"quench --eps 0.5 --times 1 --rule E --initial down.txt", {"no up-spin"}},
      {"quench --eps 0.5 --times 1 --graph kite.txt --initial down.txt --softness 1",
       {"the graph has 4 sites"}},
      {"theory activity --eps 0.5 --bias 1 --sites 30 --rule E", {"--method exact"}},
      {"theory activity --eps 0.5 --bias 1 --sites 6 --graph regular:3", {"one definite graph"}},
      {"theory activity --eps 0.5 --bias 1 --graph kite.txt --boundary open", {"no boundary"}}};
  for (const auto& [line, parts] : cases) {
    EXPECT_TRUE(refused(cli(line + " --out run"), parts)) << line;
    ASSERT_FALSE(fs::exists("run")) << line;
  }
  EXPECT_TRUE(refused(cli("theory ring --eps 0.5 --times 1 --sites 2 --rule [2]"),
                      {"back to the site itself"}));
  EXPECT_TRUE(succeeded(
      cli("quench --eps 0.5 --times 1 --rule !E --initial down.txt --no-plot --out run")));
}

// The --sites of a graph from a file can only be the number that it has.
TEST_F(RuleFlags, AdviseAnotherSizeOnlyInWordsThatCanBeFollowed) {
  write_file("kite.txt", "a b\nb c\nc a\nc d\n");
  const std::string given = cli(kBriefRun + "--graph kite.txt --replicas 4 --out given").err;
  EXPECT_TRUE(mentions(given, {"take a larger graph", "more --replicas or a larger graph"}));
  EXPECT_FALSE(mentions(given, {"--sites"}));
  EXPECT_TRUE(
      refused(cli("trajectory --eps 1 --t-max 1e15 --graph kite.txt --save-flips --out long"),
              {"or a smaller graph"}));
  EXPECT_TRUE(mentions(cli(kBriefRun + "--graph regular:3 --sites 4 --out drawn").err,
                       {"take a larger --sites"}));
}

TEST_F(RuleFlags, SayWhyBlockedIsEmpty) {
  const Finished finished = cli(kBriefRun + "--rule W&!E --sites 30 --replicas 4 --out run");
  EXPECT_TRUE(mentions(finished.out, {"blocked is empty", "can turn this rule off"}));
  EXPECT_TRUE(std::isnan(parse_table(read_file("run/summary.csv")).number(0, "blocked")));
}

TEST_F(RuleFlags, GiveTheBlockedShareAloneWithNoWarning) {
  const Finished finished =
      cli("equilibrium --model spiral --eps 0.3,0.5,0.6,0.9 --times 0 --out run");
  EXPECT_FALSE(mentions(finished.err, {"warning"})) << finished.err;
  EXPECT_TRUE(fs::exists("run/blocked.gp"));
}

// Spins that are always free have P0 = exp(-eps t), which reaches 1/e at t = 100.
TEST_F(RuleFlags, EstimateHowMuchLongerToRun) {
  const Finished finished =
      cli("equilibrium --rule W|!W --eps 0.01 --t-max 5 --replicas 200 --no-plot --out run");
  EXPECT_TRUE(
      mentions(finished.err, {"P0 has not fallen to 1/e", "about 20 times as long, to t = 100;"}));
}

TEST_F(RuleFlags, GiveTheNamedModelsTimesInWhichTheyRelax) {
  for (const std::string model : {"duarte --eps 3,0.8,0.4", "spiral --eps 3,1.3,0.9"}) {
    const Table summary =
        analysed("equilibrium --engine auto --replicas 4 --model " + model).summary;
    for (const double stretch : summary.numbers("stretch0")) EXPECT_GT(stretch, 0) << model;
  }
}

TEST_F(RuleFlags, ContinueARandomGraphFromItsCheckpoint) {
  const std::string line =
      "equilibrium --graph regular:4 --threshold 2 --sites 2e4 --eps 0.3 --t-max 4000 --replicas 1 "
      "--no-plot --out ";
  ASSERT_TRUE(succeeded(cli(line + "whole")));
  int stops = 0;
  for (Finished finished; (finished = cli(line + "run --time-limit 0.1s")).code != 0; ++stops) {
    ASSERT_EQ(finished.code, 75) << finished.err;
    ASSERT_LT(stops, 300) << "the stops lose their work";
  }
  EXPECT_GT(stops, 0);
  EXPECT_TRUE(same_tables("whole", "run"));
}

}  // namespace
}  // namespace eastsim::test
