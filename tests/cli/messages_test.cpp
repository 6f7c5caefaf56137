// Messages are true, use the user's own terms, and give advice that can be typed.

#include "base/temperatures.hpp"
#include "base/text.hpp"
#include "tests/support/program.hpp"

namespace eastsim::test {
namespace {

using Messages = InScratchFolder;

TEST_F(Messages, AreRewordedForTemperaturesExceptInQuotes) {
  const EpsTerms terms(GivenValues{{"temperature", {0.5, 0}}});
  EXPECT_EQ(terms.reworded(
                "at eps = 0.135335283237,0, the run's --eps0 and --eps, not 'eps=0.135335283237'"),
            "at T = 0.5,0, the run's --eps0 and --temperature, not 'eps=0.135335283237'");
  EXPECT_EQ(terms.reworded("eps=0.135335283237,down=4 steps = 3"), "T=0.5,down=4 steps = 3");
  EXPECT_EQ(EpsTerms(GivenValues()).reworded("--eps 0.1"), "--eps 0.1");
}

TEST_F(Messages, SpeakOfTemperaturesToSomeoneWhoGaveThem) {
  const std::string line =
      "quench --temperature 0.15,0.9 --sites 40 --replicas 2 --t-max 1e3 --zone-states 16";
  std::vector<Finished> all{cli(line + " --dry-run"),
                            cli(line + " --out run"),
                            cli("status run"),
                            cli("report run"),
                            cli("equilibrium --temperature 0.15,0.15"),
                            cli("quench --temperature 0.15 --nu-max 900")};
  all.push_back({0, read_file("run/density.gp"), ""});
  for (const Finished& said : all) {
    EXPECT_TRUE(mentions(said.out + said.err, {"0.15"}));
    for (const char* eps : {"0.00127263380134", "eps=", "eps = ", "ε = ", "--eps"})
      EXPECT_FALSE(mentions(said.out + said.err, {eps})) << said.out << said.err;
  }
  EXPECT_TRUE(mentions(cli("status run --csv").out, {"eps=0.00127263380134"}));
}

TEST_F(Messages, NameOnlyFlagsThatTheCommandHas) {
  for (const std::string line :
       {"passage --eps 0.1:0.9:1000 --distances 1..60000 --flip up",
        "quench --eps 0.3 --times 1..9000 --max-length 60000",
        "equilibrium --eps 0.3 --times 1..9000 --max-distance 2000",
        "history --eps 0.3 --sites 60000 --window 60000 --intervals 1000"}) {
    const Finished refusal = cli(line + " --dry-run");
    ASSERT_EQ(refusal.code, 2) << line;
    const std::string help = cli(line.substr(0, line.find(' ')) + " --help").out;
    int flags = 0;
    for (const std::string& word : split(trimmed(refusal.err), ' ')) {
      if (!word.starts_with("--")) continue;
      ++flags;
      EXPECT_TRUE(mentions(help, {"  " + word.substr(0, word.find(',')) + ' '})) << refusal.err;
    }
    EXPECT_GE(flags, 2) << refusal.err;
  }
}

TEST_F(Messages, AboutTheSamplesNameTheFlagsThatWereGiven) {
  const std::string line = "equilibrium --dimension 2 --eps 0.1 --sites 64 --replicas 8 --no-plot ";
  const std::string listed = cli(line + "--times 0..500 --out listed").err;
  EXPECT_TRUE(mentions(listed, {"first sample after t = 0", "earlier --times"}));
  EXPECT_FALSE(mentions(listed, {"--t-min"}));
  const std::string grid = cli(line + "--t-max 5 --out grid").err;
  EXPECT_TRUE(mentions(grid, {"later --t-max"}));
  EXPECT_FALSE(mentions(grid, {"--times"}));
}

TEST_F(Messages, CallATorusATorus) {
  const std::string said =
      cli("equilibrium --dimension 2 --eps 0.3,0.2 --sites 4,256 --dry-run").err;
  EXPECT_TRUE(mentions(said, {"a torus has fewer"}));
  EXPECT_FALSE(mentions(said, {"ring"}));
  EXPECT_FALSE(mentions(said, {"4256"}));
  EXPECT_TRUE(mentions(cli("equilibrium --help").out, {"64 in two dimensions", "16 in three"}));
}

TEST_F(Messages, DoNotAskAnUnfinishedRunForReplicasThatItHas) {
  const std::string line = "equilibrium --eps 0.3 --replicas 8 --no-plot --out run";
  const std::string said = cli(line + " --shard 0/3").err;
  EXPECT_TRUE(mentions(said, {"errors are rough", "still to come"}));
  EXPECT_FALSE(mentions(said, {"more --replicas"}));
  EXPECT_TRUE(refused(cli(line + " --replicas 9"), {"--replicas is given more than once"}));
}

TEST_F(Messages, SayWhyATableHasNoRows) {
  EXPECT_TRUE(mentions(cli("quench --model fa --eps 0.3 --sites 99 --no-plot --out run").out,
                       {"domains.csv has no rows: only the East chain",
                        "twotime.csv has no rows: it needs --waiting-times"}));
}

TEST_F(Messages, AreNotNeededForSpinsInAMarkdownFence) {
  for (const std::string spins :
       {"```\n1,0,1\n0,1,1\n```\n", "```csv\nsite,spin\n0,1\n1,0\n2,1\n3,0\n4,1\n5,1\n```",
        "~~~\n101011\n~~~\n"}) {
    write_file("spins.md", spins);
    EXPECT_TRUE(mentions(cli("quench --eps 0.3 --initial spins.md --dry-run").out,
                         {"6 spins, of which 4 are up"}))
        << spins;
  }
}

}  // namespace
}  // namespace eastsim::test
