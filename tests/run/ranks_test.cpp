// Runs under mpirun.
#include <fmt/format.h>
#include <sched.h>

#include "base/text.hpp"
#include "platform/binding.hpp"
#include "platform/resources.hpp"
#include "tests/support/program.hpp"

namespace eastsim::test {
namespace {

const std::string kOnRanks =
    "equilibrium --eps 0.3,0.05 --sites 1000 --replicas 50 --backend cpu --no-plot --out ";

void write_script(const fs::path& path, const std::string& text) {
  write_file(path, "#!/bin/sh\n" + text + '\n');
  fs::permissions(path, fs::perms::owner_all);
}

class Ranks : public InScratchFolder {
 protected:
  static Finished on_ranks(int ranks, const std::string& line) {
    return under_mpirun(ranks, command(EASTSIM_PROGRAM, line));
  }

  void SetUp() override {
    InScratchFolder::SetUp();
    if (std::string_view(EASTSIM_MPIRUN).empty()) GTEST_SKIP() << "built without MPI";
  }
};

TEST_F(Ranks, GiveTheTablesOfOneProcess) {
  const Finished whole = cli(kOnRanks + "run");
  fs::rename("run", "whole");
  for (const int ranks : {1, 2, 3}) {
    fs::remove_all("run");
    const Finished finished = on_ranks(ranks, kOnRanks + "run");
    ASSERT_TRUE(succeeded(finished));
    EXPECT_EQ(finished.out, whole.out);
    EXPECT_TRUE(same_tables("whole", "run")) << ranks;
  }
}

TEST_F(Ranks, ShareOutLibraries) {
  for (const std::string engine : {"replay", "doubling --records 8000 --t-max 1e4"}) {
    fs::remove_all("whole");
    fs::remove_all("run");
    const std::string line = "equilibrium --eps 0.01 --replicas 5 --no-plot --engine " + engine;
    ASSERT_TRUE(succeeded(cli(line + " --out whole")));
    ASSERT_TRUE(succeeded(on_ranks(2, line + " --out run")));
    EXPECT_TRUE(same_tables("whole", "run"));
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
  const Finished finished = on_ranks(2, kOnRanks + "run --seed x");
  EXPECT_EQ(finished.code, 2);
  EXPECT_TRUE(mentions(finished.err, {"--seed"}));
  EXPECT_EQ(finished.err.find("--seed"), finished.err.rfind("--seed"));
  EXPECT_FALSE(fs::exists("run"));
}

TEST_F(Ranks, RefuseOtherFlagsAndOtherBuilds) {
  write_file("rebuilt", read_file(EASTSIM_PROGRAM) + "more");
  fs::permissions("rebuilt", fs::perms::owner_all);
  const std::string same = EASTSIM_PROGRAM " " + kOnRanks;
  for (const auto& [second, named] : std::vector<std::pair<std::string, std::string>>{
           {same + "run --no-fold", "--no-fold"},
           {same + "run --seed 2", "--seed"},
           {same + "run --dry-run", "--dry-run"},
           {"./rebuilt " + kOnRanks + "run", "their build"}}) {
    const Finished finished = on_ranks(1, fmt::format("{}run : -n 1 {}", kOnRanks, second));
    EXPECT_EQ(finished.code, 2);
    EXPECT_TRUE(mentions(finished.err, {"differ in " + named}));
    EXPECT_FALSE(fs::exists("run"));
  }
}

TEST_F(Ranks, WorkApartOnShardsOfTheirOwnAndTogetherOnOne) {
  ASSERT_TRUE(succeeded(cli(kOnRanks + "whole")));
  write_script("own", "for i in $(seq $OMPI_COMM_WORLD_RANK 3 3); do " EASTSIM_PROGRAM " " +
                          kOnRanks + "apart --shard $i/4 || exit; done");
  const Finished apart = under_mpirun(3, {"./own"});
  EXPECT_TRUE(succeeded(apart));
  EXPECT_FALSE(mentions(apart.err, {"ranks"}));
  EXPECT_TRUE(same_tables("whole", "apart"));
  for (const char* shard : {"0/2", "1/2"})
    EXPECT_TRUE(
        mentions(on_ranks(2, kOnRanks + "together --shard " + shard).err, {"first of 2 ranks"}));
  EXPECT_TRUE(same_tables("whole", "together"));
}

TEST_F(Ranks, TakeBackOnlyTheCoresOfADefaultBinding) {
  const unsigned cores = std::min(bound_cores(), cpu_quota().value_or(bound_cores()));
  if (cores < 2) GTEST_SKIP() << "there is only one core";
  const std::string plan = kOnRanks + "run --dry-run";
  const std::string all = fmt::format("({} threads", cores);
  const auto after = [&](const std::string& start) {
    Words words = split(start + (start.empty() ? "" : " ") + EASTSIM_PROGRAM " " + plan, ' ');
    return under_mpirun(1, words);
  };
  write_script("wrapper", "\"$@\"");
  EXPECT_TRUE(mentions(after("").out, {all}));
  EXPECT_TRUE(mentions(after("./wrapper").out, {all}));
  for (const char* start : {"--cpu-set 0", "--cpu-set 0 ./wrapper", "--bind-to hwthread"}) {
    const Finished finished = after(start);
    EXPECT_FALSE(mentions(finished.out, {all})) << start;
    EXPECT_EQ(finished.err, "");
  }
  // Behind this, a default binding cannot be told from one of the wrapper's.
  write_script("replaced", "exec \"$@\"");
  EXPECT_TRUE(mentions(after("--bind-to none ./replaced").out, {all}));
  const Finished unknown = after("./replaced");
  EXPECT_FALSE(mentions(unknown.out, {all}));
  EXPECT_TRUE(mentions(unknown.err, {"--bind-to none"}));
}

// Open MPI 5 tells a rank nothing of its flags. These scripts bear the names of its launcher and of
// its daemon, and bind as they do.
TEST_F(Ranks, OfOpenMpi5ReadItsFlagsWhereTheyCan) {
  if (std::min(bound_cores(), cpu_quota().value_or(2)) < 2)
    GTEST_SKIP() << "there is only one core";
  const auto under = [](const std::string& launcher, const std::string& flags) {
    write_script(launcher, fmt::format("taskset -c {} " EASTSIM_PROGRAM " {}run --dry-run",
                                       sched_getcpu(), kOnRanks));
    return run({command("./" + launcher, flags + " eastsim --backend cpu"),
                {{"OMPI_COMM_WORLD_SIZE", "1"}, {"OMPI_COMMAND", "eastsim"}}});
  };
  EXPECT_FALSE(mentions(under("prterun", "-n 1").out, {"(1 thread,"}));
  for (const char* flags : {"--map-by pe-list=1", "--map-by slot:PE=1", "--bind-to core"})
    EXPECT_TRUE(mentions(under("prterun", flags).out, {"(1 thread,"})) << flags;
  const Finished remote = under("prted", "");
  EXPECT_TRUE(mentions(remote.out, {"(1 thread,"}));
  EXPECT_TRUE(mentions(remote.err, {"--bind-to none"}));
}

}  // namespace
}  // namespace eastsim::test
