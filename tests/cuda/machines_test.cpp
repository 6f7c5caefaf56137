// The GPU back end on emulated machines that are small or odd.
#include <fmt/format.h>

#include "cpu/vector_targets.hpp"
#include "cuda/lanes/driver.hpp"
#include "cuda/tree/driver.hpp"
#include "cuda/tree/kernels.hpp"
#include "cuda/zones/driver.hpp"
#include "platform/gpus.hpp"
#include "tests/cuda/emulated.hpp"

namespace eastsim::test {
namespace {

using Machines = Emulated;

TEST_F(Machines, TheOrderOfLanesChangesNothing) {
  const std::vector<Point> points = points_for("quench --eps 0.2 --sites 140 --times 1,20");
  for (long order = 2; order < 8; ++order) {
    restart({.order = order});
    gpu::TreeDriver tree(0);
    EXPECT_TRUE(equals_cpu(tree, "tree", points, 3));
    EXPECT_GT(counts().launches, 2U) << "a replica should take several launches";
    gpu::LaneDriver lanes(0);
    EXPECT_TRUE(equals_cpu(lanes, "lanes", points, 3));
  }
}

// With 4 kB to a block a warp has 1024 bytes: 256 for the leaves of 48 words, and 768 for them.
TEST_F(Machines, EachPartOfTheTreeMovesOutOfSharedMemoryInTurn) {
  restart({.shared_kb = 4});
  for (const auto& [sites, parts] :
       {std::pair{3072U, 4U}, {3073U, 3U}, {16385U, 2U}, {200'000U, 1U}}) {
    const std::vector<Point> points = points_for(
        fmt::format("equilibrium --eps 0.3 --sites {} --times {}", sites, 5000.0 / sites));
    EXPECT_EQ(gpu::WarpLayout::of(points[0].setup, 1024).parts_shared, parts) << sites;
    gpu::TreeDriver driver(0);
    EXPECT_TRUE(equals_cpu(driver, "tree", points, 2)) << sites;
  }
}

TEST_F(Machines, SixteenWarpsOfTheUsualRingFitAMultiprocessor) {
  const std::vector<Point> points = points_for("equilibrium --eps 0.1 --sites 2^15");
  const gpu::WarpLayout layout = gpu::WarpLayout::of(points[0].setup, 163 * 256);
  EXPECT_TRUE(layout.is_shallow);
  // The emulated sm_80 has two multiprocessors.
  EXPECT_EQ(gpu::tree_shape(layout, true, 1000).warps(), 2 * 16U);
}

TEST_F(Machines, OverflowsAndManyRepairsChangeNothing) {
  const std::vector<Point> points =
      points_for("history --eps 1 --sites 40 --t-max 100 --intervals 1", segments_of_at_most(2));
  std::vector<Replica> expected = started(points, 2);
  // Far longer than the engine would choose, so that repairs go round the ring.
  for (Replica& replica : expected) replica.progress.window = 1000;
  std::vector<Replica> found = expected;
  finish(*engine_named("lanes").on_cpu(), expected);
  gpu::LaneDriver driver(0, {.flips_per_slot = 0});
  finish(driver, found);
  EXPECT_TRUE(same_states(expected, found));
  EXPECT_GT(driver.statistics().overflows, 0U);
  EXPECT_GT(driver.statistics().most_rounds, 5U);
}

// Long runs of down-spins keep walks from different entries apart, and dense ones merge them.
TEST_F(Machines, ChainsThatAreCutInStretchesHaveTheSameSegments) {
  for (const char* line : {"equilibrium --eps 0.5,0.002 --sites 1031 --times 2,30",
                           "quench --eps 0 --sites 129 --times 9",
                           "history --eps 0.3 --sites 257 --t-max 9 --intervals 1",
                           "passage --eps 3 --distances 1,65,200 --flip up"}) {
    for (const std::uint32_t longest : {64U, 7U}) {
      gpu::LaneDriver driver(0, {.longest_cut_alone = 64});
      EXPECT_TRUE(equals_cpu(driver, "lanes", points_for(line, segments_of_at_most(longest)), 2))
          << line;
    }
  }
}

// In the cold chains, walks from different entries never meet. The last ring shares its warp.
TEST_F(Machines, ChainsThatAWarpCutsHaveTheSameSegments) {
  for (const char* line : {"equilibrium --eps 0.5,0.1,1e-4 --sites 4099 --times 0.5,2",
                           "quench --eps 0 --sites 2049 --times 3",
                           "passage --eps 3 --distances 1100 --t-max 30 --flip up",
                           "equilibrium --eps 0.2,0.3 --sites 1024,3 --times 3"}) {
    for (const std::uint32_t longest : {64U, 7U}) {
      restart();
      gpu::LaneDriver driver(0);
      EXPECT_TRUE(equals_cpu(driver, "lanes", points_for(line, segments_of_at_most(longest)), 3))
          << line;
      EXPECT_GT(counts().steps_of("cut_kernel").shuffles, 0U) << line;
    }
  }
}

TEST_F(Machines, AZoneStackOutgrowsSharedMemory) {
  const std::vector<Point> points =
      points_for("quench --eps 0.3 --sites 150 --times 30 --engine zones");
  for (const std::uint32_t stack_size : {40U, 2 * gpu::ZoneDriver::kSharedStack}) {
    gpu::ZoneDriver driver(0, stack_size);
    EXPECT_TRUE(equals_cpu(driver, "zones", points, 3)) << stack_size;
  }
}

TEST_F(Machines, AReplicaCanMoveBetweenTheGpuAndTheCpu) {
  for (const std::string engine : {"tree", "lanes", "zones"}) {
    const std::vector<Point> points =
        points_for("equilibrium --eps 0.2 --sites 300 --times 9,3000 --engine " + engine);
    std::vector<Replica> expected = started(points, 1);
    std::vector<Replica> moved = expected;
    finish(*engine_named(engine).on_cpu(), expected);
    const std::unique_ptr<Driver> driver = engine_named(engine).on_gpu(0);
    driver->advance(std::vector{moved.data()}, {});
    driver->recall(moved);
    EXPECT_GT(moved[0].progress.step, 0U);
    EXPECT_FALSE(moved[0].done());
    finish(*engine_named(engine).on_cpu(), moved);
    EXPECT_TRUE(same_states(expected, moved));
  }
}

TEST_F(Machines, RunningOutOfMemoryShrinksTheBatch) {
  const std::vector<Point> points = points_for("equilibrium --eps 0.2 --sites 2000 --times 0.3");
  for (const std::string engine : {"tree", "lanes"}) {
    const long room = engine == "tree" ? 10'000 : 100'000;
    restart({.memory = 1 << 30, .memory_hidden = (1 << 30) - room});
    EXPECT_TRUE(equals_cpu(*engine_named(engine).on_gpu(0), engine, points, 30));
    EXPECT_GT(counts().allocations_refused, 0U);
  }
  restart({.memory = 500});
  EXPECT_THROW(equals_cpu(*engine_named("tree").on_gpu(0), "tree", points, 1), std::runtime_error);
}

}  // namespace
}  // namespace eastsim::test
