// The GPU back end on emulated machines that are small, odd or broken.
#include <fmt/format.h>

#include "cpu/cpu.hpp"
#include "gpu.hpp"
#include "lane_driver.hpp"
#include "tests/emulator/machine.hpp"
#include "tests/support/physics.hpp"
#include "tests/support/program.hpp"
#include "tree_driver.hpp"
#include "tree_kernels.hpp"
#include "zone_driver.hpp"

namespace eastsim::test {
namespace {

using emulator::counts;
using emulator::restart;

class Machines : public InScratchFolder {
 protected:
  static bool equals_cpu(Driver& driver, const std::string& engine,
                         const std::vector<Point>& points, std::uint64_t replicas) {
    std::vector<Replica> expected = started(points, replicas);
    std::vector<Replica> found = expected;
    finish(*engine_named(engine).on_cpu(), expected);
    finish(driver, found);
    return same_states(expected, found);
  }

  static Finished emulated(const std::string& line, const std::string& setting, long value) {
    return run({command(EASTSIM_GPU_PROGRAM, line),
                {{"EASTSIM_EMULATED_" + setting, std::to_string(value)}}});
  }

  void TearDown() override {
    restart();
    InScratchFolder::TearDown();
  }
};

TEST_F(Machines, TheOrderOfLanesChangesNothing) {
  const std::vector<Point> points = points_for("quench --eps 0.2 --sites 140 --times 1,20");
  for (long order = 2; order < 8; ++order) {
    restart({.order = order});
    gpu::TreeDriver tree(0);
    EXPECT_TRUE(equals_cpu(tree, "tree", points, 3));
    EXPECT_GT(counts().launches, 2) << "a replica should take several launches";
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
    std::vector<Replica> replicas = started(points, 1);
    EXPECT_EQ(gpu::WarpLayout::of(std::vector{replicas.data()}, 1024).parts_shared, parts) << sites;
    gpu::TreeDriver driver(0);
    EXPECT_TRUE(equals_cpu(driver, "tree", points, 2)) << sites;
  }
}

TEST_F(Machines, SixteenWarpsOfTheUsualRingFitAMultiprocessor) {
  const std::vector<Point> points = points_for("equilibrium --eps 0.1 --sites 2^15");
  std::vector<Replica> replicas = started(points, 1);
  const gpu::WarpLayout layout = gpu::WarpLayout::of(std::vector{replicas.data()}, 163 * 256);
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
  gpu::LaneDriver driver(0, 1);
  finish(driver, found);
  EXPECT_TRUE(same_states(expected, found));
  EXPECT_GT(driver.statistics().overflows, 0U);
  EXPECT_GT(driver.statistics().most_rounds, 5U);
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
    engine_named(engine).on_gpu(0)->advance(std::vector{moved.data()}, {});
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
    EXPECT_GT(counts().allocations_refused, 0);
  }
  restart({.memory = 500});
  EXPECT_THROW(equals_cpu(*engine_named("tree").on_gpu(0), "tree", points, 1), std::runtime_error);
}

TEST_F(Machines, EveryDeviceIsUsedUnlessTheListIsNarrowed) {
  const Request request{
      "equilibrium",
      {{{"eps", {0.3, 0.2}}, {"sites", {50}}, {"times", {10}}, {"replicas", {20}}},
       {{"engine", "tree"}}}};
  simulate(request, {.out = "cpu", .backend = "cpu", .plots = false});
  restart({.devices = 2});
  simulate(request, {.out = "both", .plots = false});
  EXPECT_EQ(counts().devices_used, 0b11);
  restart({.devices = 3});
  simulate(request, {.out = "one", .devices = {1}, .plots = false});
  EXPECT_EQ(counts().devices_used, 0b10);
  EXPECT_TRUE(same_tables("cpu", "both"));
  EXPECT_TRUE(same_tables("cpu", "one"));
  EXPECT_THROW(simulate(request, {.out = "none", .devices = {3}}), BadInput);
}

TEST_F(Machines, ADeviceErrorLosesNoFinishedBatch) {
  const Request request{
      "equilibrium",
      {{{"eps", {0.3, 0.4, 0.5}}, {"sites", {8}}, {"times", {2}}, {"replicas", {300}}},
       {{"engine", "tree"}}}};
  simulate(request, {.out = "whole", .plots = false});
  // The number of launches follows their timing, so the fault moves on until it meets a batch.
  for (long launch = 1; files_in("run", ".h5").empty(); launch += 1 + launch / 8) {
    restart({.memory = 100'000, .fail_launch = launch});
    fs::remove_all("run");
    ASSERT_THROW(simulate(request, {.out = "run", .plots = false}), std::runtime_error);
  }
  const fs::path batch = files_in("run", ".h5").front();
  const fs::file_time_type written = fs::last_write_time(batch);
  simulate(request, {.out = "run", .backend = "cpu", .plots = false});
  EXPECT_TRUE(fs::last_write_time(batch) == written);
  EXPECT_TRUE(same_tables("whole", "run"));
}

const std::string kRun =
    "equilibrium --eps 0.3 --sites 20 --t-max 3 --replicas 2 --no-plot --out run";

TEST_F(Machines, WithNoUsableGpuCudaSaysWhyAndAutoTakesTheCpu) {
  const std::string line = kRun + " --backend cuda";
  EXPECT_TRUE(refused(emulated(line, "DRIVER", 0), {"--backend cuda", "no NVIDIA driver"}));
  EXPECT_TRUE(refused(emulated(line, "DRIVER", 12020), {"too old", "12.2"}));
  EXPECT_TRUE(refused(emulated(line, "DEVICES", 0), {"no GPU"}));
  EXPECT_TRUE(refused(emulated(line, "ARCHITECTURE", 61), {"sm_61"}));
  EXPECT_FALSE(fs::exists("run"));
  EXPECT_TRUE(mentions(emulated(kRun, "DRIVER", 0).err, {"lanes engine on cpu"}));
  EXPECT_TRUE(mentions(emulated("devices", "DEVICES", 2).out, {"GPU 1: emulated"}));
}

TEST_F(Machines, AGpuThatDiffersFromTheCpuGivesAnErrorAndNoData) {
  const Finished finished = emulated(kRun, "CORRUPT", 1);
  EXPECT_EQ(finished.code, 1);
  EXPECT_TRUE(mentions(finished.err, {"first-launch check"}));
  EXPECT_TRUE(files_in("run", ".h5").empty());
  EXPECT_EQ(emulated("selftest", "CORRUPT", 1).code, 1);
}

}  // namespace
}  // namespace eastsim::test
