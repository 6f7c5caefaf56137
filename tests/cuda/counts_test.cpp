// What the kernels cost, as the emulator counts it. Nothing here is timed.
#include "cuda/lanes/driver.hpp"
#include "cuda/zones/driver.hpp"
#include "cuda/zones/kernels.hpp"
#include "tests/cuda/emulated.hpp"

namespace eastsim::test {
namespace {

using Counted = Emulated;

// The start of the default run, on a GPU that it fills. A warp votes once in four steps of its
// lanes. It also votes as it changes segments, which in this run is one vote in five.
TEST_F(Counted, MostLanesAreActive) {
  restart({.multiprocessors = 1});
  const std::vector<Point> points = points_for("equilibrium --eps 0.1 --t-max 2000 --engine lanes");
  std::vector<Replica> replicas = started(points, 32);
  finish(*engine_named("lanes").on_gpu(0), replicas);
  double events = 0;
  for (const Replica& replica : replicas) events += static_cast<double>(replica.progress.events);
  const double steps = 4 * 0.8 * static_cast<double>(counts().steps_of("run_kernel").of_warps);
  EXPECT_GT(events / steps, 16) << counts().report();
}

// A block of up-spins that no cut can avoid, in a ring that is otherwise frozen.
TEST_F(Counted, OneLongBoundaryListTakesOnlyItsOwnRoom) {
  const std::vector<Point> points =
      points_for("quench --eps 1 --sites 32768 --times 3000 --no-fold");
  std::vector<Replica> expected = started(points, 1);
  Replica& replica = expected[0];
  std::ranges::fill(replica.words, 0);
  replica.words[5] = replica.words[6] = ~std::uint64_t{0};
  replica.progress.window = 1000;
  std::vector<Replica> found = expected;
  engine_named("lanes").on_cpu()->advance(std::vector{expected.data()}, {});
  gpu::LaneDriver driver(0);
  driver.advance(std::vector{found.data()}, {});
  driver.recall(found);
  EXPECT_TRUE(same_states(expected, found));
  EXPECT_GT(driver.statistics().overflows, 0U);
  // Two lists of a thousand flips for every segment would take 16 MB.
  EXPECT_LT(counts().most_bytes_held, 1'000'000U) << counts().report();
}

// History keeps two words for each site.
TEST_F(Counted, ALaneReplicaOfTheUsualRingTakesAThirdOfAMegabyte) {
  for (const auto& [line, most] : std::vector<std::pair<std::string, std::size_t>>{
           {"equilibrium --eps 100 --t-max 0.1", 350'000},
           {"quench --eps 1e-4 --nu-max 1.5", 350'000},
           {"history --eps 1 --t-max 10", 1'400'000},
           {"protocol --stage-eps 1,0.1 --stage-durations 1,9", 350'000}}) {
    restart();
    std::vector<Point> points = points_for(line + " --sites 32768 --engine lanes");
    std::vector<Replica> replicas = started(points, 1);
    finish(*any_engine_driver(0), replicas);
    EXPECT_LT(counts().most_bytes_held, most) << line;
  }
}

TEST_F(Counted, ReplicasAndTablesGoUpOnceAndComeDownOnce) {
  for (const std::string engine : {"tree", "lanes", "zones"}) {
    restart();
    const std::vector<Point> points =
        points_for("equilibrium --eps 0.1 --sites 40000 --times 0.1,1,2,9 --engine " + engine);
    std::vector<Replica> replicas = started(points, 2);
    const std::unique_ptr<Driver> driver = engine_named(engine).on_gpu(0);
    driver->advance(unfinished_among(replicas), {});
    const std::uint64_t at_first = counts().bytes_uploaded;
    std::uint64_t visits = 0;
    for (; !unfinished_among(replicas).empty(); ++visits)
      driver->advance(unfinished_among(replicas), {});
    const std::uint64_t each = points[0].setup.bytes();
    EXPECT_GE(visits, 3U) << engine;
    EXPECT_LT(counts().bytes_uploaded - at_first, visits * each / 8) << engine;
    EXPECT_LT(counts().bytes_downloaded, 2 * each + visits * each / 8) << engine;
  }
}

TEST_F(Counted, ADriversOccupancyTargetFollowsTheDevicesMemory) {
  restart({.memory = 80L << 30});
  EXPECT_TRUE(engine_named("tree").on_gpu(0)->wants_more(100, 4L << 30));
  restart({.memory = 4L << 30});
  EXPECT_FALSE(engine_named("tree").on_gpu(0)->wants_more(100, 4L << 30));
}

// The window is far longer than the third launch, of 256 draws at most, each with few meetings.
TEST_F(Counted, AZoneLaunchIsBoundedWithinAWindowOfAMillionSites) {
  const std::vector<Point> points =
      points_for("equilibrium --eps 0.01 --sites 2^20 --times 3e6 --engine zones --zone-states 16");
  std::vector<Replica> expected = started(points, 1);
  expected[0].progress.window = 3e6;
  std::vector<Replica> found = expected;
  finish(*engine_named("zones").on_cpu(), expected);
  gpu::ZoneDriver driver(0);
  for (int visit = 0; visit < 3; ++visit) driver.advance(std::array{found.data()}, {});
  EXPECT_LT(counts().variants.front().most_steps, 256 * 30U);
  driver.refresh(found);
  EXPECT_EQ(found[0].progress.step, 0U);
  finish(driver, found);
  EXPECT_TRUE(same_states(expected, found));
  EXPECT_GT(expected[0].progress.events, 30'000U);
  // A checkpoint has not made it begin again.
  EXPECT_LT(counts().steps_of("run_zones").shuffles,
            3 * 2.5 * static_cast<double>(expected[0].progress.events));
}

// The GPU has 512 threads, each of which runs 16 segments in a launch. A ring has 512.
TEST_F(Counted, AVisitOfTheLanesTakesOnTwoLaunchesWorthOfSegments) {
  restart({.multiprocessors = 1});
  const std::vector<Point> points =
      points_for("equilibrium --eps 0.01 --sites 2^15 --times 1 --engine lanes");
  std::vector<Replica> replicas = started(points, 50);
  gpu::LaneDriver driver(0);
  driver.advance(unfinished_among(replicas), {});
  driver.recall(replicas);
  EXPECT_EQ(std::ranges::count(replicas, 1U, [](const Replica& r) { return r.progress.step; }), 32);
}

// With no events between them, only their own price can end a launch.
TEST_F(Counted, SamplesCountAgainstALaunchsBudget) {
  for (const std::string rule :
       {"--engine tree", "--engine zones --zone-states 16", "--model fa"}) {
    const std::vector<Point> points = points_for(
        "equilibrium --eps 1e-4 --sites 2^16 --max-distance 500 --times 1e-6,2e-6,3e-6,4e-6 " +
        rule);
    std::vector<Replica> replicas = started(points, 1);
    const std::unique_ptr<Driver> driver = any_engine_driver(0);
    driver->advance(unfinished_among(replicas), {});
    driver->recall(replicas);
    EXPECT_EQ(replicas[0].progress.sample, 1U) << rule;
  }
}

// Each step of the sweep is three shuffles.
TEST_F(Counted, AnExitTakesAboutTwoStepsOfTheSweep) {
  const std::vector<Point> points = points_for(
      "equilibrium --eps 0.01 --sites 32768 --times 3e9 --engine zones --zone-states 512");
  std::vector<Replica> replicas = started(points, 1);
  finish(*engine_named("zones").on_gpu(0), replicas);
  const double steps = static_cast<double>(counts().steps_of("run_zones").shuffles) / 3;
  const auto exits = static_cast<double>(replicas[0].progress.events);
  RecordProperty("steps_per_exit", std::to_string(steps / exits));
  EXPECT_GT(exits, 2e4);
  EXPECT_LT(steps, 2.2 * exits);
  // Shared memory sets no limit below the emulated sm_80's 16 warps on each of two multiprocessors.
  EXPECT_EQ(gpu::zone_shape(gpu::ZoneDriver::kSharedStack, false, 1000).warps(), 2 * 16U);
}

}  // namespace
}  // namespace eastsim::test
