// The doubling engine on an emulated GPU: its rooms, its memory, and its traffic with the host.
#include "cuda/doubling/driver.hpp"
#include "tests/cuda/emulated.hpp"

namespace eastsim::test {
namespace {

using DoublingOnGpu = Emulated;
using doubling::device::DoublingGpuDriver;

const Words kDoublingRuns{"equilibrium --eps 0.05 --sites 2000 --times 3,3e4 --engine doubling",
                          "quench --eps 0.05 --sites 200 --times 9,2e3 --engine doubling",
                          "passage --eps 0.05 --distances 1,8 --samples 40 --engine doubling"};

TEST_F(DoublingOnGpu, AThreadThatOutgrowsItsRoomStartsAgainWithMore) {
  for (const std::string& line : kDoublingRuns) {
    DoublingGpuDriver driver(0, 2);
    EXPECT_TRUE(equals_cpu(driver, "doubling", points_for(line, with_records(100)), 1)) << line;
    EXPECT_GT(driver.room_entries(), 2U) << line;
  }
}

TEST_F(DoublingOnGpu, AReplicaCanChangeItsBackEndAfterEveryRound) {
  for (const std::string& line : kDoublingRuns) {
    const std::vector<Point> points = points_for(line, with_records(100));
    std::vector<Replica> expected = started(points, 1);
    std::vector<Replica> moved = expected;
    const std::array drivers{engine_named("doubling").on_gpu(0), engine_named("doubling").on_cpu()};
    finish(*drivers[1], expected);
    int turn = 0;
    for (; !unfinished_among(moved).empty(); ++turn) {
      drivers[turn % 2]->advance(unfinished_among(moved), {});
      drivers[turn % 2]->recall(moved);
    }
    EXPECT_GT(turn, 10) << line;
    EXPECT_TRUE(same_states(expected, moved)) << line;
  }
}

TEST_F(DoublingOnGpu, RunningOutOfMemoryOnlyMakesFewerLibrariesGoAtOnce) {
  const std::vector<Point> points = points_for(kDoublingRuns[1], with_records(300));
  ASSERT_TRUE(equals_cpu(*engine_named("doubling").on_gpu(0), "doubling", points, 1));
  const auto for_one = static_cast<long>(counts().most_bytes_held);
  restart({.memory = 1 << 30, .memory_hidden = (1 << 30) - 3 * for_one / 2});
  EXPECT_TRUE(equals_cpu(*engine_named("doubling").on_gpu(0), "doubling", points, 3));
  EXPECT_GT(counts().allocations_refused, 0U);
}

// The first level is made on the host, and so the counts begin after the first round.
TEST_F(DoublingOnGpu, TheHostsPartOfALevelGrowsNeitherWithRecordsNorInLaunchesWithLibraries) {
  const auto traffic = [](std::uint32_t records, std::uint64_t libraries) {
    restart();
    const std::vector<Point> points = points_for(
        "equilibrium --eps 0.05 --sites 200 --times 1e9 --engine doubling", with_records(records));
    std::vector<Replica> replicas = started(points, libraries);
    DoublingGpuDriver driver(0);
    driver.advance(unfinished_among(replicas), {});
    const std::uint64_t bytes = counts().bytes_uploaded + counts().bytes_downloaded;
    const std::uint64_t launches = counts().launches;
    for (int round = 0; round < 4; ++round) driver.advance(unfinished_among(replicas), {});
    return std::pair(counts().bytes_uploaded + counts().bytes_downloaded - bytes,
                     counts().launches - launches);
  };
  const auto [bytes, launches] = traffic(200, 1);
  EXPECT_LT(traffic(3200, 1).first, 3 * bytes / 2);
  EXPECT_LT(traffic(200, 6).second, 5 * launches / 4);
}

TEST_F(DoublingOnGpu, ARunStoppedOnAGpuGoesOnFromItsCheckpoint) {
  const std::string line =
      "quench --eps 0.01 --sites 300 --times 1,1e9 --engine doubling --records 8000 --replicas 1 "
      "--no-plot --quiet";
  ASSERT_TRUE(succeeded(cli(line + " --backend cpu --out cpu")));
  Request request{"quench",
                  {{{"eps", {0.01}},
                    {"sites", {300}},
                    {"times", {1, 1e9}},
                    {"records", {8000}},
                    {"replicas", {1}}},
                   {{"engine", "doubling"}}}};
  std::atomic<bool> stop = false;
  const auto stop_once_begun = [&](const RunProgress& now) { stop = now.events != 0; };
  ASSERT_FALSE(simulate(request, {.out = "run",
                                  .backend = "cuda",
                                  .plots = false,
                                  .stop = &stop,
                                  .on_progress = stop_once_begun})
                   .complete);
  EXPECT_FALSE(files_in("run", ".checkpoint").empty());
  EXPECT_TRUE(succeeded(cli(line + " --backend cpu --out run")));
  EXPECT_TRUE(same_tables("cpu", "run"));
}

}  // namespace
}  // namespace eastsim::test
