// Shards and merges.
#include <fmt/format.h>

#include <list>

#include "platform/resources.hpp"
#include "run/schedule/cluster/gpu_shares.hpp"
#include "run/schedule/dispatcher.hpp"
#include "run/schedule/hardware.hpp"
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

TEST_F(Shards, AllSucceedWhereLocksDoNotWorkOrHoldOnlyWithinANode) {
  ASSERT_TRUE(succeeded(cli(kSweep + "whole")));
  for (const std::string locks : {"LOCKS_ARE_ABSENT", "LOCKS_ARE_LOCAL"}) {
    std::list<Process> jobs;
    for (int shard = 0; shard < 12; ++shard) {
      jobs.emplace_back(Launch{
          command(EASTSIM_PROGRAM, fmt::format("{}{} --checkpoint-every 0.001s --shard {}/12",
                                               kSweep, locks, shard)),
          {{"LD_PRELOAD", EASTSIM_NO_LOCKS}, {locks, "1"}}});
    }
    for (Process& job : jobs) {
      const Finished finished = job.wait();
      EXPECT_TRUE(succeeded(finished));
      EXPECT_FALSE(mentions(finished.err, {"other shards"})) << "the locks worked";
    }
    EXPECT_TRUE(same_tables("whole", locks));
  }
}

TEST_F(Shards, LeaveTheFilesOfWritersThatMayBeAlive) {
  ASSERT_TRUE(succeeded(cli(kSweep + "run --shard 0/2")));
  const fs::path alive = temporary_name("run/batches/eps=0.3/mine");
  const fs::path elsewhere = "run/summary.csv.0123456789abcdef-7-00000000.eastsim-partial";
  const fs::path stale = "run/old.eastsim-partial";
  for (const fs::path& path : {alive, elsewhere, stale}) write_file(path, "half");
  fs::last_write_time(stale, fs::last_write_time(stale) - std::chrono::hours(25));
  ASSERT_TRUE(succeeded(cli(kSweep + "run --shard 1/2")));
  EXPECT_EQ(files_in("run", ".eastsim-partial"), (std::vector{alive, elsewhere}));
}

TEST_F(Shards, NeedNoMpiUnderMpirun) {
  ASSERT_TRUE(succeeded(cli(kSweep + "whole")));
  const auto as_rank = [](int rank, const std::string& flags) {
    return run({command(EASTSIM_PLAIN_PROGRAM, kSweep + flags),
                {{"OMPI_COMM_WORLD_SIZE", "2"}, {"OMPI_COMM_WORLD_RANK", std::to_string(rank)}}});
  };
  EXPECT_TRUE(refused(as_rank(0, "run"), {"without MPI", "--shard"}));
  for (const int rank : {0, 1})
    EXPECT_TRUE(mentions(as_rank(rank, fmt::format("run --shard {}/2", rank)).out, {"Tables in"}));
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

TEST_F(Shards, MergeJoinsSweeps) {
  const auto line = [](const std::string& flags) {
    return "equilibrium --sites 500 --no-plot --replicas " + flags;
  };
  ASSERT_TRUE(succeeded(cli(line("9 --eps 0.5,0.3,0.2,0.1 --out whole"))));
  ASSERT_TRUE(succeeded(cli(line("9 --eps 0.5,0.3 --out a"))));
  ASSERT_TRUE(succeeded(cli(line("9 --eps 0.3,0.2,0.1 --out b"))));
  ASSERT_TRUE(succeeded(cli("merge a b --no-plot --out run")));
  EXPECT_TRUE(same_tables("whole", "run"));

  ASSERT_TRUE(succeeded(cli(line("5 --eps 0.4,0.3 --seed 2 --out other"))));
  const Finished uneven = cli("merge a other --no-plot --out uneven");
  EXPECT_FALSE(mentions(uneven.err, {"so far"}));
  EXPECT_EQ(parse_table(read_file("uneven/summary.csv")).numbers("replicas"),
            (std::vector<double>{9, 14, 5}));
  EXPECT_TRUE(mentions(cli("status uneven").out, {"28 of 28", "complete"}));

  ASSERT_TRUE(succeeded(cli(line("4 --eps 0.2,0.1 --out fewer"))));
  ASSERT_TRUE(succeeded(cli("merge a fewer --no-plot --out grown")));
  ASSERT_TRUE(succeeded(cli(line("9 --eps 0.5,0.3,0.2,0.1 --out grown"))));
  EXPECT_TRUE(same_tables("whole", "grown"));

  ASSERT_TRUE(succeeded(cli(line("9 --eps 0.1 --t-max 5 --out short"))));
  EXPECT_TRUE(refused(cli("merge a b short --out no"), {"--t-max", "in 'b'", "5 in 'short'"}));
  ASSERT_TRUE(succeeded(cli(line("9 --eps 0.7 --model fa --out fa"))));
  EXPECT_TRUE(refused(cli("merge a fa --out no"), {"cannot merge", "0 in 'a'", "1 in 'fa'"}));
}

TEST(Sharing, ShardsCoverEveryReplicaOnceAndEvenly) {
  for (const unsigned shards : {1, 2, 7, 100}) {
    std::vector<std::uint64_t> next(3);
    for (unsigned shard = 0; shard < shards; ++shard) {
      std::uint64_t size = 0;
      for (unsigned point = 0; point < 3; ++point) {
        const store::Range range = shard_range(10, point, 3, {shard, shards});
        EXPECT_EQ(range.first, next[point]);
        next[point] = range.end;
        size += range.size();
      }
      EXPECT_NEAR(size, 30.0 / shards, 0.999);
    }
    EXPECT_EQ(next, std::vector<std::uint64_t>(3, 10));
  }
}

using AllCards = std::vector<DeviceIds>;

TEST(Sharing, RanksThatSeeTheSameGpusTakeThemInTurn) {
  EXPECT_EQ(assign_devices(AllCards(2, {7, 5, 3, 1})), (AllCards{{7, 3}, {5, 1}}));
  EXPECT_EQ(assign_devices(AllCards(4, {7, 5})), (AllCards{{7}, {5}, {7}, {5}}));
}

// What each task sees is from the manual of srun.
TEST(Sharing, EveryGpuIsUsedUnderEachOfSlurmsBindings) {
  // --gpus-per-task 1 and 2
  for (const AllCards& own : {AllCards{{1}, {2}, {3}}, {{1, 2}, {3, 4}}})
    EXPECT_EQ(assign_devices(own), own);
  // --gpu-bind closest, with the tasks on the sockets in turn
  EXPECT_EQ(assign_devices({{1, 2}, {3, 4}, {1, 2}, {3, 4}}), (AllCards{{1}, {3}, {2}, {4}}));
  // --gpu-bind single:2
  EXPECT_EQ(assign_devices({{1}, {1}, {2}, {2}}), (AllCards{{1}, {1}, {2}, {2}}));
  // --gpu-bind mask_gpu:0x3,0x1 and a task with none
  EXPECT_EQ(assign_devices({{1, 2}, {1}, {}}), (AllCards{{2}, {1}, {}}));
}

}  // namespace
}  // namespace eastsim::test
