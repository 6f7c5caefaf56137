// However a run is interrupted or extended, its tables are those of an uninterrupted one.
#include <fmt/format.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <random>
#include <thread>

#include "tests/support/program.hpp"

namespace eastsim::test {
namespace {

using Resume = InScratchFolder;

const std::string kFlags = " --backend cpu --no-plot --out ";
/// It takes a second on one thread.
const std::string kLongRun =
    "equilibrium --eps 0.2,0.1 --sites 8192 --t-max 4e4 --replicas 16 --engine lanes";
/// Their replicas outlast many checkpoints.
const Words kLongRuns{
    "equilibrium --eps 0.2,0.1 --sites 8192 --t-max 15000 --replicas 16 --engine lanes",
    "quench --eps 0.1 --sites 4096 --t-max 1e5 --waiting-times 9 --replicas 3 --engine tree",
    "equilibrium --dimension 2 --threshold 2 --eps 1 --t-max 2000 --replicas 4",
    "passage --eps 0.1 --distances 40,70 --replicas 300 --engine lanes",
    "equilibrium --eps 0.2,0.03 --sites 2000 --t-max 1e4,3e8 --replicas 8 --zone-states 32",
    "passage --eps 0.02 --distances 40,150 --replicas 8 --zone-states 32",
    "equilibrium --eps 0.01,0.005 --max-distance 9 --replicas 3 --engine replay --records 500",
    "passage --eps 0.003 --distances 40,150 --replicas 3 --samples 400 --engine replay",
    "quench --eps 0.01 --sites 3e4 --waiting-times 9 --replicas 3 --engine doubling --records 8000",
    "cooling --rates 1e-5,1e-8 --reheat --sites 1024 --replicas 6 --save-spins",
    "equilibrium --model fa --dimension 2 --sites 50 --eps 0.2 --t-max 3000 --replicas 3",
    "equilibrium --dimension 2 --eps 0.02 --t-max 4e6 --replicas 3 --engine folds",
    "equilibrium --eps 0.03 --softness 1e-8 --sites 2000 --t-max 3e8 --replicas 8 --zone-states 32",
    "superdomain --size 1e6 --dr 1,4 --replicas 2"};

bool has_checkpoint() { return !files_in("run", ".checkpoint").empty(); }

TEST_F(Resume, SurvivesKillsAtRandomMoments) {
  std::mt19937 random(1);
  for (const std::string& line : kLongRuns) {
    SCOPED_TRACE(line);
    fs::remove_all("whole");
    fs::remove_all("run");
    ASSERT_TRUE(succeeded(cli(line + kFlags + "whole")));
    int kills = 0;
    // The waits grow, so that the run ends on a machine of any speed.
    for (unsigned longest_wait = 20;; longest_wait += longest_wait / 8, ++kills) {
      Process process(
          {command(EASTSIM_PROGRAM, fmt::format("{}{}run --checkpoint-every 0.01s --threads {}",
                                                line, kFlags, 1 + random() % 3))});
      std::this_thread::sleep_for(std::chrono::milliseconds(random() % longest_wait));
      process.signal(SIGKILL);
      const Finished finished = process.wait();
      if (finished.code == 0) break;
      ASSERT_EQ(finished.code, 128 + SIGKILL) << finished.err;
      ASSERT_FALSE(mentions(finished.err, {"damaged"}));
    }
    EXPECT_GT(kills, 5);
    EXPECT_TRUE(same_tables("whole", "run"));
    EXPECT_FALSE(fs::exists("run/checkpoints"));
    EXPECT_TRUE(files_in("run", ".eastsim-partial").empty());
  }
}

TEST_F(Resume, ATimeLimitSavesReplicasUnderWay) {
  // One batch, which no single stretch can finish.
  const std::string line =
      "equilibrium --eps 0.1 --sites 8192 --t-max 6e6 --replicas 1 --engine lanes" + kFlags;
  ASSERT_TRUE(succeeded(cli(line + "whole")));
  int stops = 0;
  for (Finished finished; (finished = cli(line + "run --time-limit 0.1s")).code != 0; ++stops) {
    ASSERT_EQ(finished.code, 75) << finished.err;
    ASSERT_TRUE(fs::exists("run/relaxation.csv"));
    ASSERT_LT(stops, 300) << "the stops lose their work";
  }
  EXPECT_GT(stops, 0);
  EXPECT_TRUE(same_tables("whole", "run"));
}

TEST_F(Resume, SignalsStopCleanly) {
  const std::string line = kLongRun + " --checkpoint-every 0.01s" + kFlags;
  ASSERT_TRUE(succeeded(cli(line + "whole")));
  for (const int signal : {SIGINT, SIGTERM, SIGHUP, SIGXCPU, SIGUSR1, SIGUSR2}) {
    fs::remove_all("run");
    Process process({command(EASTSIM_PROGRAM, line + "run --threads 1"), {}, [signal] {
                       std::signal(signal, SIG_DFL);
                     }});
    wait_until(has_checkpoint);
    process.signal(signal);
    const Finished finished = process.wait();
    EXPECT_EQ(finished.code, 75) << finished.err;
    EXPECT_TRUE(mentions(finished.out, {"same command"}));
    EXPECT_TRUE(fs::exists("run/summary.csv"));
  }
  ASSERT_TRUE(succeeded(cli(line + "run")));
  EXPECT_TRUE(same_tables("whole", "run"));
}

TEST_F(Resume, ASignalThatWasIgnoredStaysIgnored) {
  Process process({command(EASTSIM_PROGRAM,
                           kLongRun + " --checkpoint-every 0.01s --threads 1" + kFlags + "run"),
                   {},
                   [] { std::signal(SIGHUP, SIG_IGN); }});
  wait_until(has_checkpoint);
  process.signal(SIGHUP);
  EXPECT_TRUE(succeeded(process.wait()));
}

TEST_F(Resume, ALogPipeThatClosesLosesNothing) {
  const auto into_closed_pipe = [] {
    std::array<int, 2> ends{};
    if (pipe(ends.data()) != 0) _exit(99);
    ::close(ends[0]);
    dup2(ends[1], STDOUT_FILENO);
    dup2(ends[1], STDERR_FILENO);
  };
  const Launch launch{
      command(EASTSIM_PROGRAM, kLongRun + " --checkpoint-every 0.01s --threads 1" + kFlags + "run"),
      {},
      into_closed_pipe};
  Process process(launch);
  wait_until(has_checkpoint);
  process.signal(SIGTERM);
  EXPECT_EQ(process.wait().code, 75);
  EXPECT_TRUE(succeeded(run(launch)));
}

TEST_F(Resume, ExtensionComputesOnlyWhatIsMissing) {
  const std::string line = "equilibrium --sites 256" + kFlags;
  ASSERT_TRUE(succeeded(cli(line + "run --eps 0.3 --replicas 10")));
  std::map<fs::path, fs::file_time_type> written;
  for (const fs::path& path : files_in("run", ".h5")) written[path] = fs::last_write_time(path);

  ASSERT_TRUE(succeeded(cli(line + "run --eps 0.04,0.3 --replicas 12")));
  ASSERT_TRUE(succeeded(cli(line + "run --eps 0.04,0.3 --replicas 25")));
  ASSERT_TRUE(succeeded(cli(line + "whole --eps 0.04,0.3 --replicas 25")));
  EXPECT_TRUE(same_tables("whole", "run"));
  for (const auto& [path, time] : written) EXPECT_TRUE(fs::last_write_time(path) == time);
  int stored = 0;
  for (const fs::path& path : files_in("run", ".h5")) {
    const std::string name = path.stem();
    stored += std::stoi(name.substr(name.rfind('-') + 1));
  }
  EXPECT_EQ(stored, 50);
}

TEST_F(Resume, AnyOtherDifferenceIsRefusedWithBothValues) {
  const std::string line = "equilibrium" + kFlags + "run ";
  const std::string same = "--eps 0.3 --sites 100 --replicas 8";
  ASSERT_TRUE(succeeded(cli(line + same + " --engine tree")));
  const std::string manifest = read_file("run/manifest.json");
  for (const auto& [flags, parts] : std::vector<std::pair<std::string, Words>>{
           {"--eps 0.3 --sites 101 --replicas 8", {"--sites", "100", "101"}},
           {"--eps 0.3 --sites 100 --replicas 7", {"--replicas", "8", "7"}},
           {"--eps 0.2 --sites 100 --replicas 8 --softness 0.5", {"--softness", "0.5"}},
           {same + " --seed 42", {"--seed", "is 1", "42"}},
           {same + " --t-max 77", {"--t-max", "77"}},
           {same + " --no-fold", {"--no-fold", "false", "true"}},
           {same + " --engine lanes", {"--engine", "tree", "lanes"}}}) {
    EXPECT_TRUE(refused(cli(line + flags), parts)) << flags;
  }
  EXPECT_TRUE(refused(cli("quench --eps 0.3 --out run"), {"equilibrium", "quench"}));
  EXPECT_EQ(read_file("run/manifest.json"), manifest);
  EXPECT_TRUE(mentions(cli(line + same).err, {"tree engine"}));
}

TEST_F(Resume, ASecondWriterIsRefusedAndAKilledOneLeavesNoLock) {
  const std::string line =
      "equilibrium --eps 0.02 --sites 4096 --engine lanes --checkpoint-every 0.01s --threads 1" +
      kFlags + "run";
  Process first({command(EASTSIM_PROGRAM, line + " --shard 0/2")});
  wait_until(has_checkpoint);
  EXPECT_TRUE(refused(cli(line), {"another eastsim"}));
  EXPECT_TRUE(refused(cli(line + " --shard 1/4"), {"another eastsim"}));
  EXPECT_EQ(cli(line + " --shard 1/2 --time-limit 0.1s").code, 75);
  EXPECT_TRUE(mentions(cli("status run").out, {"0 of 64", "running now"}));
  first.signal(SIGKILL);
  first.wait();
  EXPECT_EQ(cli(line + " --time-limit 0.1s").code, 75);
}

}  // namespace
}  // namespace eastsim::test
