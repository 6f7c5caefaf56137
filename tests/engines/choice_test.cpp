// Which engine a point gets, and what a folder remembers of it.
#include <csignal>

#include "tests/support/physics.hpp"
#include "tests/support/program.hpp"

namespace eastsim::test {
namespace {

using EngineChoice = InScratchFolder;

Method method_of(const std::string& line, std::size_t point = 0) {
  return points_for(line + " --engine auto").at(point).setup.method;
}

TEST_F(EngineChoice, OnlyLongColdRunsWaitForTables) {
  EXPECT_EQ(method_of("equilibrium --eps 0.3 --sites 2^20").engine, "lanes");
  EXPECT_EQ(method_of("equilibrium --eps 0.01 --t-max 1e4").engine, "lanes");
  EXPECT_EQ(method_of("history --eps 0.02").engine, "tree");
  EXPECT_EQ(method_of("history --eps 0.02 --model fa").engine, "lists");
  EXPECT_EQ(method_of("equilibrium --eps 0.5 --dimension 2 --threshold 2").engine, "lists");
  EXPECT_EQ(method_of("passage --eps 1e-5 --distances 10").engine, "zones");
  EXPECT_EQ(method_of("equilibrium --eps 0.3 --t-max 1e17").engine, "zones");
  EXPECT_LE(method_of("equilibrium --eps 0.01 --t-max 1e9").option("zone-states"), 128U);
  EXPECT_GE(method_of("equilibrium --eps 0.005 --sites 32768").option("zone-states"), 512U);
}

TEST_F(EngineChoice, TheRelativesOfTheEastChainLeaveTheListsInTheCold) {
  for (const auto& [flags, engine] : {std::pair{"--dimension 2 --eps 0.3", "lists"},
                                      {"--dimension 2 --eps 0.05", "folds"},
                                      {"--dimension 3 --eps 0.15", "lists"},
                                      {"--dimension 3 --eps 0.03 --facilitation any", "folds"},
                                      {"--dimension 2 --eps 0.01 --model fa", "lists"},
                                      {"--eps 0.05 --softness 0.1", "lists"},
                                      {"--eps 1 --softness 1e-6 --t-max 1e4", "lists"},
                                      {"--eps 0.5 --softness 1e-6 --t-max 1e4", "zones"},
                                      {"--eps 0.02 --softness 1e-3", "folds"},
                                      {"--eps 0.02 --softness 1e-11", "zones"}})
    EXPECT_EQ(method_of(std::string("equilibrium ") + flags).engine, engine) << flags;
}

TEST_F(EngineChoice, FollowsNeitherTheReplicasNorTheOtherPoints) {
  const Method alone = method_of("equilibrium --eps 0.03 --replicas 1");
  EXPECT_EQ(alone.engine, "zones");
  EXPECT_TRUE(method_of("equilibrium --eps 0.3,0.03,0.005 --replicas 1e6", 1) == alone);
  const auto rows = [](const std::string& eps, const std::string& out) {
    EXPECT_TRUE(succeeded(
        cli("equilibrium --sites 999 --replicas 3 --no-plot --eps " + eps + " --out " + out)));
    return parse_table(read_file(out + "/relaxation.csv")).where("eps", 0.03).csv();
  };
  EXPECT_EQ(rows("0.03", "alone"), rows("0.5,0.03,0.04", "sweep"));
}

TEST_F(EngineChoice, IsNamedForEachPoint) {
  const std::string line =
      "equilibrium --eps 0.4,0.04 --sites 2000 --replicas 2 --no-plot --out run";
  const Words parts{"lanes engine for eps=0.4", "zones engine (", "states) for eps=0.04"};
  EXPECT_TRUE(mentions(cli(line + " --dry-run").out, parts));
  EXPECT_TRUE(mentions(cli(line).err, parts));
  EXPECT_TRUE(
      mentions(read_file("run/manifest.json"), {"\"eps=0.04\": {\n      \"engine\": \"zones\"",
                                                "\"eps=0.4\": {\n      \"engine\": \"lanes\""}));
}

TEST_F(EngineChoice, ARunKeepsItsBasinAndNeverMixesTwo) {
  const std::string line = "equilibrium --eps 0.05 --sites 300 --no-plot --replicas ";
  ASSERT_TRUE(succeeded(cli(line + "6 --zone-states 40 --out whole")));
  ASSERT_TRUE(succeeded(cli(line + "2 --zone-states 40 --out run")));
  EXPECT_TRUE(refused(cli(line + "6 --zone-states 41 --out run"), {"--zone-states", "40", "41"}));
  EXPECT_TRUE(refused(cli(line + "6 --engine lanes --out run"), {"--engine", "zones", "lanes"}));
  ASSERT_TRUE(succeeded(cli(line + "6 --out run")));
  EXPECT_TRUE(same_tables("whole", "run"));
  ASSERT_TRUE(succeeded(cli(line + "2 --zone-states 41 --seed 2 --out other")));
  EXPECT_TRUE(refused(cli("merge run other --out both"), {"--zone-states"}));
}

TEST_F(EngineChoice, CtrlCWorksWhileTablesAreBuilt) {
  Process process({command(EASTSIM_PROGRAM, "equilibrium --eps 0.001 --zone-states 2048 --out run"),
                   {},
                   [] { std::signal(SIGINT, SIG_DFL); }});
  wait_until([&] { return mentions(process.errors_so_far(), {"tables "}); });
  process.signal(SIGINT);
  const Finished finished = process.wait();
  EXPECT_EQ(finished.code, 75);
  EXPECT_FALSE(fs::exists("run/checkpoints")) << "it went on until the tables were finished";
}

TEST_F(EngineChoice, TheDefaultEndIsAboutTenTauInTheCold) {
  // From an independent program.
  for (const auto& [eps, tau] : {std::pair{"0.02", 1.0e9}, {"0.01", 5e11}, {"0.005", 6e14}}) {
    const double end =
        points_for("equilibrium --engine auto --eps " + std::string(eps))[0].setup.end();
    EXPECT_NEAR(end / tau, 10, 2) << eps;
  }
}

}  // namespace
}  // namespace eastsim::test
