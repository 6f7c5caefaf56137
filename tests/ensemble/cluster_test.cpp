// Shards, merges and MPI ranks.
#include <fmt/format.h>

#include <list>

#include "ensemble/dispatcher.hpp"
#include "ensemble/hardware.hpp"
#include "tests/support/physics.hpp"
#include "tests/support/program.hpp"

namespace eastsim::test {
namespace {

const std::string kSweep =
    "equilibrium --eps 0.3,0.05 --sites 1000 --replicas 50 --backend cpu --no-plot --out ";

class Shards : public InScratchFolder {
 protected:
  static double replicas_in(const std::string& folder) {
    return parse_table(read_file(folder + "/summary.csv")).number(0, "replicas");
  }
};

TEST_F(Shards, MergeIntoTheWholeRun) {
  ASSERT_TRUE(succeeded(cli(kSweep + "whole")));
  for (const int shard : {0, 1, 2}) {
    ASSERT_TRUE(succeeded(cli(fmt::format("{0}part{1} --shard {1}/3", kSweep, shard))));
  }
  ASSERT_TRUE(succeeded(cli("merge part0 part2 --no-plot --out run")));
  const Table status = parse_table(cli("status run --csv").out);
  EXPECT_EQ(status.number(0, "missing") + status.number(1, "missing"), 33);
  ASSERT_TRUE(succeeded(cli("merge part1 part0 --no-plot --out run")));
  EXPECT_TRUE(same_tables("whole", "run"));
  EXPECT_TRUE(mentions(cli("status run").out, {"100 of 100", "complete"}));
}

TEST_F(Shards, ShareOneFolderAtOnce) {
  ASSERT_TRUE(succeeded(cli(kSweep + "whole")));
  std::list<Process> jobs;
  for (int shard = 0; shard < 5; ++shard) {
    jobs.emplace_back(
        Launch{command(EASTSIM_PROGRAM, fmt::format("{}run --shard {}/5", kSweep, shard))});
  }
  for (Process& job : jobs) EXPECT_TRUE(succeeded(job.wait()));
  EXPECT_TRUE(same_tables("whole", "run"));
}

TEST_F(Shards, MergeCountsEachReplicaOnce) {
  ASSERT_TRUE(succeeded(cli(kSweep + "a")));
  ASSERT_TRUE(succeeded(cli(kSweep + "overlapping --shard 1/3")));
  ASSERT_TRUE(succeeded(cli(kSweep + "b --seed 2")));
  ASSERT_TRUE(succeeded(cli("merge overlapping a a --no-plot --out one")));
  EXPECT_TRUE(same_tables("a", "one"));
  ASSERT_TRUE(succeeded(cli("merge a b one --no-plot --out two")));
  EXPECT_EQ(replicas_in("two"), 100);
  ASSERT_TRUE(succeeded(cli(kSweep + "unfolded --no-fold")));
  EXPECT_TRUE(refused(cli("merge a unfolded --out three"), {"--no-fold", "false", "true"}));
  EXPECT_FALSE(fs::exists("three"));
}

class Ranks : public InScratchFolder {
 protected:
  static Finished on_ranks(int ranks, const std::string& line) {
    Words words = command(
        EASTSIM_MPIRUN, fmt::format("--allow-run-as-root --oversubscribe --host localhost:3 -n {} "
                                    "--mca plm isolated --mca pml ob1 --mca btl self,tcp "
                                    "--mca btl_tcp_if_include lo --mca oob_tcp_if_include lo",
                                    ranks));
    for (const std::string& word : command(EASTSIM_PROGRAM, line)) words.push_back(word);
    return run({words});
  }

  void SetUp() override {
    InScratchFolder::SetUp();
    if (std::string_view(EASTSIM_MPIRUN).empty()) GTEST_SKIP() << "built without MPI";
  }
};

TEST_F(Ranks, GiveTheTablesOfOneProcess) {
  const Finished whole = cli(kSweep + "run");
  fs::rename("run", "whole");
  for (const int ranks : {1, 2, 3}) {
    fs::remove_all("run");
    const Finished finished = on_ranks(ranks, kSweep + "run");
    ASSERT_TRUE(succeeded(finished));
    EXPECT_EQ(finished.out, whole.out);
    EXPECT_TRUE(same_tables("whole", "run")) << ranks;
  }
}

TEST_F(Ranks, CanChangeInNumberBetweenStops) {
  const std::string line =
      "equilibrium --eps 0.1 --sites 8192 --t-max 1e6 --replicas 12 --engine lanes --backend cpu "
      "--no-plot --out ";
  ASSERT_TRUE(succeeded(cli(line + "whole")));
  EXPECT_EQ(on_ranks(3, line + "run --time-limit 0.1s").code, 75);
  EXPECT_EQ(cli(line + "run --time-limit 0.1s").code, 75);
  EXPECT_TRUE(succeeded(on_ranks(2, line + "run")));
  EXPECT_TRUE(same_tables("whole", "run"));
}

TEST_F(Ranks, RefuseBadInputTogether) {
  const Finished finished = on_ranks(2, kSweep + "run --seed x");
  EXPECT_EQ(finished.code, 2);
  EXPECT_TRUE(mentions(finished.err, {"--seed"}));
  EXPECT_EQ(finished.err.find("--seed"), finished.err.rfind("--seed"));
  EXPECT_FALSE(fs::exists("run"));
}

TEST(Sharing, ShardsCoverEveryReplicaOnceAndEvenly) {
  for (const unsigned shards : {1, 2, 7, 100}) {
    std::vector<std::uint64_t> next(3);
    for (unsigned shard = 0; shard < shards; ++shard) {
      std::uint64_t size = 0;
      for (unsigned point = 0; point < 3; ++point) {
        const store::Range range = shard_range(10, {point, 3}, {shard, shards});
        EXPECT_EQ(range.first, next[point]);
        next[point] = range.end;
        size += range.size();
      }
      EXPECT_NEAR(size, 30.0 / shards, 0.999);
    }
    EXPECT_EQ(next, std::vector<std::uint64_t>(3, 10));
  }
}

TEST(Sharing, TheRanksOfANodeTakeItsGpusInTurn) {
  const auto indices = [](int gpus, Place rank) {
    std::vector<gpu::Device> devices(gpus);
    for (int i = 0; i < gpus; ++i) devices[i].index = i;
    std::vector<int> mine;
    for (const gpu::Device& device : share_of(devices, rank)) mine.push_back(device.index);
    return mine;
  };
  EXPECT_EQ(indices(4, {1, 2}), (std::vector{1, 3}));
  EXPECT_EQ(indices(2, {2, 3}), (std::vector{0}));
}

TEST(Sharing, TheCostliestBatchesGoOutFirst) {
  const std::vector<Point> points = points_for("equilibrium --eps 0.3,0.05,0.1 --engine lanes");
  Dispatcher dispatcher(points, {{0, {0, 40}}, {1, {0, 40}}, {2, {0, 40}}}, 4);
  std::vector<std::uint32_t> order;
  while (const std::optional<Task> task = dispatcher.answer({.wants = BatchWish{}}).task) {
    order.insert(order.end(), task->range.size(), task->point);
  }
  std::vector<std::uint32_t> expected;
  for (const std::uint32_t point : {1, 2, 0}) expected.insert(expected.end(), 40, point);
  EXPECT_EQ(order, expected);
}

}  // namespace
}  // namespace eastsim::test
