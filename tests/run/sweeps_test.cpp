// One point of a sweep does not hold up the others.
#include <sys/resource.h>

#include <csignal>

#include "run/schedule/batch.hpp"
#include "tests/support/physics.hpp"
#include "tests/support/program.hpp"

namespace eastsim::test {
namespace {

using Sweeps = InScratchFolder;

Table summary_in(const std::string& folder) {
  return parse_table(read_file(folder + "/summary.csv"));
}

TEST_F(Sweeps, APointThatRunsOutOfMemoryLeavesTheOthersTheirTables) {
  const Finished done =
      run({command(EASTSIM_PLAIN_PROGRAM,
                   "equilibrium --temperature 1,0.9,0.8 --model fa --sites 1000,6e7,1000 --t-max 1 "
                   "--replicas 2 --threads 1 --engine lists --no-plot --out run"),
           {},
           [] {
             const rlimit limit{100 << 20, 100 << 20};
             setrlimit(RLIMIT_DATA, &limit);
           }});
  EXPECT_EQ(done.code, 1);
  EXPECT_TRUE(mentions(done.err, {"T=0.9 failed", "out of memory", "--sites"}));
  EXPECT_FALSE(mentions(done.err, {"--threads"}));
  EXPECT_EQ(summary_in("run").numbers("T"), (std::vector{1.0, 0.8}));
}

TEST_F(Sweeps, AFileThatCannotBeWrittenLeavesTheFinishedPointsTheirTables) {
  const Finished done = run(
      {command(EASTSIM_PLAIN_PROGRAM,
               "equilibrium --eps 0.5,0.4 --sites 64,1e5 --times 1..20 --save-spins --replicas 1 "
               "--threads 1 --no-plot --out run"),
       {},
       [] {
         const rlimit limit{100'000, 100'000};
         setrlimit(RLIMIT_FSIZE, &limit);
       }});
  EXPECT_EQ(done.code, 1);
  EXPECT_EQ(summary_in("run").numbers("eps"), std::vector{0.5});
}

TEST_F(Sweeps, AStoppedRunHasItsCheapPointsAndGoesOnWithoutItsDearest) {
  const std::string line =
      "equilibrium --dimension 2 --replicas 8 --no-plot --threads 2 --out run --temperature "
      "1,0.6,0.5,0.4";
  {
    Process slow({command(EASTSIM_PROGRAM, line + ",0.17")});
    wait_until([] {
      return fs::exists("run/batches") &&
             parse_table(cli("status run --csv").out).where("done", 8.0).rows.size() == 4;
    });
    slow.signal(SIGTERM);
    EXPECT_EQ(slow.wait().code, 75);
  }
  const Finished rest = cli(line);
  EXPECT_TRUE(succeeded(rest));
  EXPECT_TRUE(mentions(rest.err, {"also holds T = 0.17"}));
  const Table status = parse_table(cli("status run --csv").out);
  EXPECT_EQ(status.numbers("missing"), (std::vector<double>{0, 0, 0, 0, 8}));
  EXPECT_EQ(cli(line + ",0.17 --time-limit 0.1s").code, 75);
}

TEST_F(Sweeps, PartsOfASweepAddUpToTheWhole) {
  const std::string line = "equilibrium --sites 256 --no-plot --eps ";
  ASSERT_TRUE(succeeded(cli(line + "0.5,0.4,0.3 --replicas 12 --out whole")));
  ASSERT_TRUE(succeeded(cli(line + "0.5,0.4 --replicas 8 --out run")));
  ASSERT_TRUE(succeeded(cli(line + "0.4,0.3 --replicas 12 --out run")));
  EXPECT_EQ(summary_in("run").numbers("replicas"), (std::vector<double>{8, 12, 12}));
  // The first command still has its folder, and takes nothing from it.
  ASSERT_TRUE(succeeded(cli(line + "0.5,0.4 --replicas 8 --out run")));
  EXPECT_EQ(summary_in("run").numbers("replicas"), (std::vector<double>{8, 12, 12}));
  EXPECT_TRUE(refused(cli(line + "0.3 --replicas 8 --out run"), {"--replicas is 12"}));
  EXPECT_TRUE(refused(cli("equilibrium --sites 128 --eps 0.3 --out run"), {"--sites is 256"}));
  EXPECT_TRUE(refused(cli(line + "0.2 --model fa --out run"), {"take a new --out"}));
  ASSERT_TRUE(succeeded(cli(line + "0.5 --replicas 12 --out run")));
  EXPECT_TRUE(same_tables("whole", "run"));
}

TEST_F(Sweeps, ADefaultThatFollowsFromTheColdestPointOutlastsIt) {
  const std::string line =
      "quench --engine doubling --sites 100 --t-max 10 --records 8000 --replicas 1 --no-plot --out "
      "run --eps 0.01";
  ASSERT_TRUE(succeeded(cli(line + ",1e-12")));
  EXPECT_TRUE(succeeded(cli(line)));
}

// NFS would remember that the folder was absent, and hide what another node then saves in it.
TEST_F(Sweeps, ABatchNeverLooksForCheckpointsInAFolderThatIsAbsent) {
  const RunContext context{store::Folder("run"), points_for("equilibrium --eps 0.3 --sites 64"), 1,
                           600};
  const Batch batch(context, {0, {0, 2}});
  EXPECT_TRUE(fs::is_directory("run/checkpoints/eps=0.3"));
}

}  // namespace
}  // namespace eastsim::test
