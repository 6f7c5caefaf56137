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

TEST_F(Shards, AllSucceedWhereLocksDoNotWork) {
  ASSERT_TRUE(succeeded(cli(kSweep + "whole")));
  std::list<Process> jobs;
  for (int shard = 0; shard < 12; ++shard) {
    jobs.emplace_back(
        Launch{command(EASTSIM_PROGRAM,
                       fmt::format("{}run --checkpoint-every 0.001s --shard {}/12", kSweep, shard)),
               {{"LD_PRELOAD", EASTSIM_NO_LOCKS}}});
  }
  for (Process& job : jobs) {
    const Finished finished = job.wait();
    EXPECT_TRUE(succeeded(finished));
    EXPECT_FALSE(mentions(finished.err, {"other shards"})) << "the locks worked";
  }
  EXPECT_TRUE(same_tables("whole", "run"));
}

TEST_F(Shards, TasksOfOtherLaunchersNeverBelieveThatTheyAreAlone) {
  using Environment = std::map<std::string, std::string>;
  const auto with = [](const Environment& environment, const std::string& flags) {
    return run({command(EASTSIM_PROGRAM, kSweep + flags), environment});
  };
  const Environment srun{{"SLURM_STEP_NUM_TASKS", "2"}, {"SLURM_PROCID", "1"}};
  EXPECT_TRUE(refused(with(srun, "run"), {"srun", "--shard"}));
  EXPECT_TRUE(refused(with({{"PMI_SIZE", "2"}, {"PMI_RANK", "0"}}, "run"), {"mpiexec", "--shard"}));
  EXPECT_FALSE(fs::exists("run"));
  EXPECT_TRUE(mentions(with(srun, "run --shard 1/2").out, {"Tables in"}));
  EXPECT_TRUE(succeeded(
      with({{"SLURM_JOB_ID", "7"}, {"SLURM_NTASKS", "4"}, {"SLURM_PROCID", "0"}}, "run")));
}

TEST_F(Shards, ThreadsKeepToAContainersQuota) {
  const auto put = [](const fs::path& path, const std::string& text) {
    make_folder(path.parent_path());
    write_file(path, text);
  };
  put("new/proc/self/cgroup", "0::/pod/box\n");
  put("new/sys/fs/cgroup/pod/box/cpu.max", "max 100000\n");
  EXPECT_EQ(cpu_quota("new"), std::nullopt);
  put("new/sys/fs/cgroup/pod/cpu.max", "250000 100000\n");
  EXPECT_EQ(cpu_quota("new"), 3U);
  put("old/proc/self/cgroup", "5:cpuset:/\n4:cpu,cpuacct:/docker/1f\n");
  put("old/sys/fs/cgroup/cpu/cpu.cfs_period_us", "100000\n");
  put("old/sys/fs/cgroup/cpu/cpu.cfs_quota_us", "-1\n");
  EXPECT_EQ(cpu_quota("old"), std::nullopt);
  put("old/sys/fs/cgroup/cpu/cpu.cfs_quota_us", "50000\n");
  EXPECT_EQ(cpu_quota("old"), 1U);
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
                                    "--mca odls_base_sigkill_timeout 0 "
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

TEST_F(Ranks, RefuseOtherFlagsAndOtherBuilds) {
  write_file("rebuilt", read_file(EASTSIM_PROGRAM) + "more");
  fs::permissions("rebuilt", fs::perms::owner_all);
  const std::string same = EASTSIM_PROGRAM " " + kSweep;
  for (const auto& [second, named] : std::vector<std::pair<std::string, std::string>>{
           {same + "run --no-fold", "--no-fold"},
           {same + "run --seed 2", "--seed"},
           {same + "run --dry-run", "--dry-run"},
           {"./rebuilt " + kSweep + "run", "their build"}}) {
    const Finished finished = on_ranks(1, fmt::format("{}run : -n 1 {}", kSweep, second));
    EXPECT_EQ(finished.code, 2);
    EXPECT_TRUE(mentions(finished.err, {"differ in " + named}));
    EXPECT_FALSE(fs::exists("run"));
  }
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

}  // namespace
}  // namespace eastsim::test
