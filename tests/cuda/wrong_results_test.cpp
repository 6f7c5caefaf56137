// Errors that the first-launch check cannot see, and what a run does about any wrong result.
#include <set>

#include "tests/cuda/planted.hpp"

namespace eastsim::test {
namespace {

using WrongGpu = Emulated;

/// No sample is ever too expensive to check, so these tests do not depend on timing.
const Checking kThorough{.audit_share = 1e6};

/// Visit by visit, so that each launch is short.
void work_through(Driver& driver, std::vector<Replica>& replicas, int most_visits = 1'000'000) {
  for (; most_visits != 0 && !unfinished_among(replicas).empty(); --most_visits)
    driver.advance(unfinished_among(replicas), {});
  driver.recall(replicas);
}

TEST_F(WrongGpu, AnErrorInASecondWarpOfLateLaunchesIsCaughtInEveryKernel) {
  std::set<const void*> kernels;
  for (const std::string& line : kJobs) {
    const std::vector<Point> points = points_of_job(line);
    const Engine& engine = engine_named(points[0].setup.method.engine);
    const std::uint64_t count = engine.name == "lanes" ? 40 : engine.name == "doubling" ? 1 : 8;
    restart(machine_for(line));
    std::vector<Replica> sound = started(points, count);
    // A library is thinned only after several levels.
    work_through(*driver_for(line, engine), sound, engine.name == "doubling" ? 1000 : 1);
    std::vector<emulator::Variant> variants = counts().variants;
    for (const emulator::Variant& variant : variants) {
      if (!kernels.insert(variant.kernel).second) continue;
      emulator::Machine spoilt = machine_for(line);
      spoilt.spoil = 1;
      spoilt.spoil_warp = 1;
      restart(machine_for(line));
      const std::unique_ptr<Driver> fresh = checked(engine, driver_for(line, engine), kThorough);
      std::vector<Replica> first = started(points, count);
      ASSERT_EQ(complaint_of([&] { work_through(*fresh, first, 1); }), "") << line;
      counts().variants = {variant};
      emulator::machine() = spoilt;
      const std::string complaint = complaint_of([&] {
        for (int again = 0; again < 4; ++again) {
          std::vector<Replica> replicas = started(points, count);
          work_through(*fresh, replicas);
        }
      });
      EXPECT_TRUE(mentions(complaint, {"its work again"})) << line << ": " << variant.name();
    }
  }
  EXPECT_EQ(kernels.size(), kernel_facts(0).size());
}

// Among these are zones that pause in a window, in which they have noted passages.
TEST_F(WrongGpu, ASoundOneIsNeverAccused) {
  for (const std::string line :
       {"passage --eps 0.2 --distances 1..14 --flip up --engine zones --zone-states 16",
        "equilibrium --eps 0.2 --sites 40 --times 1,3e4 --engine zones --zone-states 16",
        "passage --eps 0.3 --distances 1..8 --flip up --engine tree",
        "passage --eps 0.3 --distances 1..8 --flip up --engine lanes",
        "history --eps 0.3 --sites 70 --t-max 90 --intervals 2 --engine lanes",
        "equilibrium --model fa --eps 0.3 --sites 9000 --max-distance 99 --times 0,1e-3,2e-3,0.2",
        "superdomain --size 2000 --dr 0,1e-7,0.1,0.3",
        "equilibrium --eps 0.05 --sites 400 --times 3,50 --engine doubling",
        "cooling --rates 0.1 --from-temperature 1 --steps 2 --reheat --sites 70 --engine zones"}) {
    const std::vector<Point> points = points_of_job(line);
    std::vector<Replica> expected = started(points, 5);
    std::vector<Replica> found = expected;
    finish(*any_engine_driver(), expected);
    EXPECT_EQ(complaint_of([&] { work_through(*checked_driver(0, kThorough), found); }), "")
        << line;
    EXPECT_TRUE(same_states(expected, found)) << line;
  }
}

TEST_F(WrongGpu, ASecondWarpOnALargeCardIsAnErrorAndLeavesNoData) {
  const std::string line =
      "equilibrium --eps 0.3 --sites 64 --times 1,2,9 --engine zones --zone-states 16 --no-plot "
      "--quiet";
  const Finished finished = emulated(line + " --replicas 500 --backend cuda --out run",
                                     {{"MULTIPROCESSORS", 108}, {"SPOIL", -1}, {"SPOIL_WARP", 1}});
  EXPECT_EQ(finished.code, 1);
  EXPECT_TRUE(mentions(finished.err, {"GPU 0", "first-launch check"}));
  EXPECT_TRUE(files_in("run", ".h5").empty());
  EXPECT_TRUE(files_in("run", ".csv").empty());
}

// A small GPU takes a few replicas at a time, so it has stored batches before it goes wrong.
TEST_F(WrongGpu, AllThatItHasStoredIsDiscarded) {
  std::string line =
      "equilibrium --sites 2000 --times 0.001,0.002,0.02 --engine tree --replicas 16 --no-plot "
      "--quiet --eps 0.3";
  for (int point = 301; point < 500; ++point) line += ",0." + std::to_string(point);
  ASSERT_TRUE(succeeded(cli(line + " --backend cpu --out cpu")));
  const std::map<std::string, long> late{
      {"SPOIL", -1}, {"SPOIL_WARP", 1}, {"SPOIL_AT_WORK", 20}, {"MEMORY", 100'000}};
  EXPECT_EQ(
      emulated(line + " --backend cuda --out dying", {{"FAIL_AT_WORK", 20}, {"MEMORY", 100'000}})
          .code,
      1);
  EXPECT_FALSE(files_in("dying", ".h5").empty());

  const Finished alone =
      emulated(line + " --backend cuda --checkpoint-every 0.01s --out run", late);
  EXPECT_EQ(alone.code, 1);
  EXPECT_TRUE(mentions(alone.err, {"GPU 0", "its work again", "discarded"}));
  EXPECT_TRUE(files_in("run", ".h5").empty());
  EXPECT_TRUE(files_in("run", ".checkpoint").empty());
  EXPECT_TRUE(succeeded(cli(line + " --backend cpu --out run")));
  EXPECT_TRUE(same_tables("cpu", "run"));
}

TEST_F(WrongGpu, BesideTheCpuItCostsAWarningAndNoByte) {
  const std::string line =
      "equilibrium --eps 0.3 --sites 64 --times 1,2,2e4 --engine tree --replicas 1200 --no-plot "
      "--quiet";
  ASSERT_TRUE(succeeded(cli(line + " --backend cpu --out cpu")));
  // With such checkpoints, what it gets wrong is on the disk at once.
  const Finished finished =
      emulated(line + " --devices 0 --threads 1 --checkpoint-every 0.01s --out run",
               {{"SPOIL", -1}, {"SPOIL_WARP", 1}, {"SPOIL_AT_WORK", 2}});
  EXPECT_TRUE(succeeded(finished));
  EXPECT_TRUE(mentions(finished.err,
                       {"warning: GPU 0", "its work again", "discarded", "goes on without it"}));
  EXPECT_TRUE(same_tables("cpu", "run"));
}

}  // namespace
}  // namespace eastsim::test
