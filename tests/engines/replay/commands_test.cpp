// The replay engine as a user meets it.
#include <fmt/format.h>
#include <sys/resource.h>

#include "platform/resources.hpp"
#include "run/forecast.hpp"
#include "run/schedule/hardware.hpp"
#include "tests/support/physics.hpp"
#include "tests/support/program.hpp"

namespace eastsim::test {
namespace {

using ReplayCommands = InScratchFolder;

const std::string kReplayed = " --engine replay --records 40 --t-min 1e6 --no-plot --out ";

TEST_F(ReplayCommands, GiveTheSameBytesHoweverTheWorkIsCut) {
  const std::string line = "equilibrium --eps 0.02,0.01 --replicas 5" + kReplayed;
  ASSERT_TRUE(succeeded(cli(line + "whole --threads 1")));
  ASSERT_TRUE(succeeded(cli(line + "many --threads 8")));
  EXPECT_TRUE(same_tables("whole", "many"));

  ASSERT_TRUE(
      succeeded(cli("equilibrium --eps 0.02 --replicas 1 --threads 3" + kReplayed + "grown")));
  ASSERT_TRUE(succeeded(cli(line + "grown")));
  EXPECT_TRUE(same_tables("whole", "grown"));

  for (const std::string eps : {"0.02", "0.01"})
    ASSERT_TRUE(
        succeeded(cli(fmt::format("equilibrium --eps {0} --replicas 5{1}{0}", eps, kReplayed))));
  ASSERT_TRUE(succeeded(cli("merge 0.02 0.01 --no-plot --out points")));
  EXPECT_TRUE(same_tables("whole", "points"));

  for (const int shard : {0, 1})
    ASSERT_TRUE(succeeded(cli(fmt::format("{0}part{1} --shard {1}/2", line, shard))));
  ASSERT_TRUE(succeeded(cli("merge part0 part1 --no-plot --out shards")));
  EXPECT_TRUE(same_tables("whole", "shards"));
}

TEST_F(ReplayCommands, SayThatTheyAreApproximateAndNeverMixWithExactRuns) {
  const std::string line = "equilibrium --sites 2000 --t-max 1e6 --replicas 4 --no-plot";
  const Finished finished = cli(line + " --eps 0.04 --engine replay --out replayed");
  EXPECT_TRUE(mentions(finished.err, {"replay engine", "approximate", "library of records"}));
  EXPECT_TRUE(
      mentions(read_file("replayed/manifest.json"), {"\"approximate\"", "\"records\": 200"}));
  EXPECT_TRUE(refused(cli(line + " --eps 0.04 --out replayed"), {"--engine"}));

  ASSERT_TRUE(succeeded(cli(line + " --eps 0.05 --out exact")));
  EXPECT_FALSE(mentions(read_file("exact/manifest.json"), {"approximate"}));
  EXPECT_TRUE(refused(cli(line + " --eps 0.05 --engine replay --out exact"), {"--engine"}));
  EXPECT_TRUE(refused(cli("merge exact replayed --out both"), {"--engine"}));
  EXPECT_TRUE(refused(cli("merge replayed exact --out both"), {"--engine"}));
}

TEST_F(ReplayCommands, TakeDefaultsThatSuitEachPoint) {
  EXPECT_EQ(cli("equilibrium --eps 0.05,1e-4 --engine replay --time-limit 0.1s --out run").code,
            75);
  const std::string manifest = read_file("run/manifest.json");
  EXPECT_TRUE(mentions(manifest, {"\"replicas\": 16", "5000000", "e+39"}));
  ASSERT_TRUE(
      succeeded(cli("passage --eps 0.01 --distances 5 --engine replay --no-plot --out times")));
  EXPECT_EQ(parse_table(read_file("times/passage.csv")).number(0, "samples"), 1600);
  EXPECT_TRUE(mentions(read_file("times/manifest.json"), {"1e+100"}));
}

TEST_F(ReplayCommands, SamplesAreReplicasToAnExactEngine) {
  const std::string line = "passage --eps 0.2 --distances 3,5 --no-plot";
  ASSERT_TRUE(succeeded(cli(line + " --replicas 60 --out plain")));
  ASSERT_TRUE(succeeded(cli(line + " --replicas 20 --samples 3 --out sampled")));
  EXPECT_TRUE(same_tables("plain", "sampled"));
}

TEST_F(ReplayCommands, EachEpsMayHaveItsOwnRing) {
  const std::string flags = " --times 5 --replicas 4 --no-plot --out ";
  EXPECT_TRUE(
      mentions(cli("quench --eps 0.3,0.2 --sites 32,768 --dry-run").err, {"two sizes", "32768"}));
  const Finished both = cli("quench --eps 0.3,0.2 --sites 100,300.0" + flags + "both");
  ASSERT_TRUE(succeeded(both));
  EXPECT_FALSE(mentions(both.err, {"two sizes"}));
  ASSERT_TRUE(succeeded(cli("quench --eps 0.2 --sites 300" + flags + "one")));
  EXPECT_EQ(parse_table(read_file("both/density.csv")).rows[1],
            parse_table(read_file("one/density.csv")).rows[0]);
}

TEST_F(ReplayCommands, RefuseWhatTheyCannotServe) {
  write_file("spins.txt", "0100100");
  const std::vector<std::pair<std::string, Words>> cases{
      {"equilibrium --eps 0.01 --model fa", {"--engine replay", "--model"}},
      {"equilibrium --eps 0.01 --softness 0.1", {"--engine replay", "--softness"}},
      {"quench --eps 0.01 --dimension 2", {"--engine replay", "--dimension"}},
      {"history --eps 0.01", {"--engine replay", "history"}},
      {"protocol --stage-eps 0.01 --stage-durations 1", {"--engine replay", "protocol"}},
      {"cooling --rates 1e-3", {"--engine replay", "cooling"}},
      {"superdomain", {"--engine replay", "superdomain"}},
      {"quench --eps 0.01 --initial spins.txt", {"--initial"}},
      {"quench --eps 0.01 --save-spins", {"--save-spins"}},
      {"equilibrium --eps 0.01,0.5", {"--eps 0.5"}},
      {"quench --eps 0", {"--eps 0"}},
      {"equilibrium --eps 0.01 --t-max 1e30", {"--t-max"}},
      {"equilibrium --eps 1e-6 --t-max 1e101", {"--t-max", "1e+100"}},
      {"passage --eps 0.01 --distances 1..1000 --samples 1e5", {"--samples"}}};
  for (const auto& [line, parts] : cases)
    EXPECT_TRUE(refused(cli(line + " --engine replay --out run"), parts)) << line;
  for (const std::string engine : {"auto", "zones", "tree"})
    EXPECT_TRUE(refused(cli("equilibrium --eps 0.01 --records 9 --out run --engine " + engine),
                        {"--records"}));
  EXPECT_FALSE(fs::exists("run"));
}

TEST_F(ReplayCommands, RefuseALibraryThatWouldNotFitInMemory) {
  const Launch launch{
      command(EASTSIM_PROGRAM, "equilibrium --eps 1e-5 --records 60000 --engine replay --out run"),
      {},
      [] {
        const rlimit two_gigabytes{2UL << 30, 2UL << 30};
        setrlimit(RLIMIT_AS, &two_gigabytes);
      }};
  EXPECT_TRUE(refused(run(launch), {"--records", "memory"}));
  EXPECT_FALSE(fs::exists("run"));
}

TEST(ReplayThreads, ThoseWithNoRoomForALibraryTakeNoBatches) {
  std::vector<Point> points = points_for("equilibrium --eps 0.01 --engine replay");
  EXPECT_EQ(fit_for(points, {.threads = 8}, {}).workers(), 8U);
  const auto ranks =
      static_cast<unsigned>(memory_limit() / *large_replica_bytes(points[0].setup) / 2.5);
  const Hardware crowded = fit_for(points, {.threads = 8}, {0, ranks});
  EXPECT_EQ(crowded.workers(), 2U);
  EXPECT_EQ(crowded.threads, 8U);
}

TEST_F(ReplayCommands, LeaveTheOtherEnginesLimitsAlone) {
  EXPECT_TRUE(refused(cli("passage --eps 0.1 --distances 3 --t-max 2e24 --out run"),
                      {"--t-max", "needs --engine replay"}));
  EXPECT_TRUE(refused(cli("equilibrium --eps 0.3 --t-max 2e24 --out run"), {"--t-max", "1e+24"}));
  EXPECT_TRUE(refused(cli("quench --eps 0.001 --times 2e24 --engine zones --out run"),
                      {"--times", "1e+24"}));
  EXPECT_TRUE(refused(cli("protocol --stage-eps 0.001 --stage-durations 2e24 --out run"),
                      {"--stage-durations", "1e+24"}));
}

}  // namespace
}  // namespace eastsim::test
