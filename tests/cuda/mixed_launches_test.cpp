// Replicas of different sizes and rules that a driver is given together.
#include <fmt/format.h>

#include <random>

#include "eastsim/core/engines/lists/run.hpp"
#include "run/verify/checked_driver.hpp"
#include "tests/cuda/emulated.hpp"

namespace eastsim::test {
namespace {

class MixedLaunches : public Emulated, public testing::WithParamInterface<std::string> {};

/// The sides on both sides of each size at which some kernel changes its layout: a word, a level of
/// a tree, a range of the lanes, and shared memory of 4 kB or 163 kB.
std::vector<unsigned> sides_at_boundaries(unsigned dimension) {
  if (dimension == 2) return {2, 8, 9, 32, 33, 181, 182, 190};
  if (dimension == 3) return {2, 4, 5, 11, 12, 27, 28, 30};
  return {2, 64, 65, 2048, 2049, 3072, 3073, 4096, 16384, 16385, 32768, 32769, 65536, 65537};
}

std::string random_line(std::mt19937& random, const std::string& engine, bool is_deepest) {
  const Words rules{"", "--model fa", "--softness 0.1", "--model fa --threshold 2",
                    "--model fa --facilitation any"};
  const bool runs_other_rules = engine == "tree" || engine == "lists";
  std::size_t rule = runs_other_rules ? random() % rules.size() : 0;
  const unsigned dimension = runs_other_rules && rule != 0 ? 1 + random() % 3 : 1;
  if (engine == "lists" && rule == 0) rule = 1;
  if (engine == "zones") rule = 2 * (random() % 2);
  const std::vector<unsigned> sides = sides_at_boundaries(dimension);
  const unsigned side = is_deepest ? std::array{2'100'000U, 1025U, 89U}[dimension - 1]
                                   : sides[random() % sides.size()];
  const double eps = is_deepest ? 0.002 : 0.3;
  const double time = 20 / (eps * eps * dimension * (std::pow(side, dimension) + 30));
  return fmt::format("equilibrium --eps {} --dimension {} --sites {} --times {} --engine {}{} {}",
                     eps, dimension, side, time, engine,
                     engine == "zones" ? " --zone-states 16" : "", rules[rule]);
}

TEST_P(MixedLaunches, GiveTheCpusBytes) {
  std::mt19937 random(1);
  for (int trial = 0; trial < 6; ++trial) {
    restart({.shared_kb = trial % 2 == 0 || GetParam() == "zones" ? 163 : 4});
    std::vector<Point> points;
    std::string lines;
    for (int point = 0; point < 7; ++point) {
      const std::string line =
          random_line(random, GetParam(), GetParam() == "tree" && point == trial);
      points.push_back(points_for(line).front());
      lines += line + '\n';
    }
    EXPECT_TRUE(equals_cpu(*engine_named(GetParam()).on_gpu(0), GetParam(), points, 1)) << lines;
  }
}

INSTANTIATE_TEST_SUITE_P(Engine, MixedLaunches, testing::Values("tree", "lists", "lanes", "zones"));

// The launch of the larger ring comes later, and so does its check.
TEST_F(MixedLaunches, TheFirstLaunchCheckIsOfTheKernelThatRunsNext) {
  std::vector<Point> points = points_for("equilibrium --eps 0.3 --sites 64 --times 1 --model fa");
  points.push_back(points_for("equilibrium --eps 0.3 --sites 200 --times 1").front());
  std::vector<Replica> replicas = started(points, 1);
  Words checked;
  finish(*checked_driver(0, {[&](const std::string& kernel, bool) { checked.push_back(kernel); }}),
         replicas);
  EXPECT_EQ(checked, (Words{"lattice of dimension 1, 2 levels in shared memory", "shallow tree"}));
}

using ListLaunches = Emulated;

std::vector<Point> torus_for_lists(unsigned side) {
  return points_for(
      fmt::format("quench --model fa --dimension 2 --sites {} --eps 0.01 --eps0 0.01 --times 0.01 "
                  "--engine lists",
                  side));
}

TEST_F(ListLaunches, WorkspacesTakeAtMostAQuarterOfTheMemory) {
  const std::vector<Point> points = torus_for_lists(128);
  const auto workspace =
      static_cast<long>(8 * core::list_workspace_words(points[0].setup.spin_job()));
  restart({.memory = 16 * workspace});
  const std::unique_ptr<Driver> driver = engine_named("lists").on_gpu(0);
  std::vector<Replica> replicas = started(points, 12);
  EXPECT_EQ(driver->next_launch(unfinished_among(replicas)).size(), 4U);
  EXPECT_TRUE(equals_cpu(*driver, "lists", points, 12));
  EXPECT_EQ(counts().allocations_refused, 0U);
  EXPECT_LT(counts().most_bytes_held, 5U * workspace);
}

// The GPU has 16 warps. An epoch has twice as many events as the torus has sites, and 8192 at
// least.
TEST_F(ListLaunches, AWarpRunsNoLongEpochsInSeries) {
  restart({.multiprocessors = 1});
  for (const auto& [side, expected] : {std::pair{8U, 256U}, {128U, 64U}, {256U, 16U}}) {
    const std::vector<Point> points = torus_for_lists(side);
    std::vector<Replica> replicas = started(points, 300);
    EXPECT_EQ(engine_named("lists").on_gpu(0)->next_launch(unfinished_among(replicas)).size(),
              expected);
  }
}

TEST_F(ListLaunches, AGpuWithAWatchdogRefusesAnEpochThatCouldOutlastIt) {
  const std::string line =
      "quench --model fa --dimension 2 --eps 0.01 --eps0 0.01 --times 0.01 --replicas 1 --backend "
      "cuda --no-plot --sites ";
  EXPECT_TRUE(succeeded(emulated(line + "128 --engine lists --out small", {{"WATCHDOG", 1}})));
  const Finished large = emulated(line + "400 --engine lists --out large", {{"WATCHDOG", 1}});
  EXPECT_EQ(large.code, 1);
  EXPECT_TRUE(mentions(large.err, {"drives a display", "160000 sites", "--engine tree"}));
  EXPECT_TRUE(succeeded(emulated(line + "400 --engine tree --out tree", {{"WATCHDOG", 1}})));
}

}  // namespace
}  // namespace eastsim::test
