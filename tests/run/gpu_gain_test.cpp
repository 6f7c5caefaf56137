// What a GPU gains beside the CPU, on a made-up clock.
#include <fmt/format.h>

#include "tests/run/made_up_run.hpp"
#include "tests/support/physics.hpp"

namespace eastsim::test {
namespace {

struct EngineCase {
  std::string name;
  std::string line;
  double full_speed;  ///< A large card in cores, from the simulation that docs/gpus.md describes.
};

class GpuGain : public testing::TestWithParam<EngineCase> {};

TEST_P(GpuGain, ARunIsNeverSlowerThanOnTheCpuAlone) {
  const std::vector<Point> points = points_for(GetParam().line);
  for (const unsigned threads : {2, 8, 64}) {
    for (const std::uint64_t replicas : {8, 30, 64, 150, 400, 1000, 3000, 10'000}) {
      for (const double error : {0.5, 1.0, 2.0}) {
        if (error != 1 && replicas > 1000) continue;
        const double alone = MadeUpRun(points, replicas, threads, {}, error).seconds();
        for (const double start : {1, 3, 6}) {
          const double with_gpu =
              MadeUpRun(points, replicas, threads, {{start, GetParam().full_speed}}, error)
                  .seconds();
          EXPECT_LE(with_gpu, 1.05 * alone + 0.1) << fmt::format(
              "{} threads, {} replicas, start {}, error {}", threads, replicas, start, error);
        }
      }
    }
  }
}

// The lower bound checks the made-up run itself. No schedule can beat the CPU alone until the GPU
// is ready, and the two speeds summed from then on.
TEST_P(GpuGain, ALargeRunComesNearTheTwoSpeedsSummed) {
  constexpr std::uint64_t kReplicas = 100'000;
  const std::vector<Point> points = points_for(GetParam().line);
  double work = 0;
  for (const Point& point : points) work += kReplicas * cost_of(point.setup).seconds;
  const double gpu = GetParam().full_speed;
  for (const unsigned threads : {2, 8, 64}) {
    for (const double start : {1, 3, 6}) {
      const double ideal = start + (work - start * threads) / (threads + gpu);
      const double seconds = MadeUpRun(points, kReplicas, threads, {{start, gpu}}).seconds();
      EXPECT_GT(seconds, 0.999 * ideal);
      EXPECT_LT(seconds, 1.2 * work / (threads + gpu))
          << fmt::format("{} threads, start {}", threads, start);
    }
  }
}

INSTANTIATE_TEST_SUITE_P(
    Engine, GpuGain,
    testing::Values(
        EngineCase{"zones", "equilibrium --eps 0.02 --engine zones", 40},
        EngineCase{"tree", "equilibrium --eps 0.1 --engine tree", 140},
        EngineCase{"lanes", "equilibrium --eps 0.05 --engine lanes", 200},
        EngineCase{"lists",
                   "equilibrium --model fa --dimension 2 --eps 0.03 --sites 600 --engine lists",
                   40},
        EngineCase{"doubling", "equilibrium --eps 0.01 --records 8000 --engine doubling", 200},
        EngineCase{"sweep", "equilibrium --eps 0.3,0.1,0.05,0.02 --engine auto", 40}),
    [](const auto& one) { return one.param.name; });

TEST(GpuStart, ARunThatNoGpuCouldHelpNeverLooksForOne) {
  MadeUpRun run(points_for("equilibrium --eps 0.02 --engine zones"), 32, 8, {{1, 40}});
  run.seconds();
  EXPECT_FALSE(run.gpu_ready());
}

TEST(GpuStart, ADefaultRunOfDoublingGainsSeveralTimes) {
  const std::vector<Point> points = points_for("equilibrium --eps 1e-9 --engine doubling");
  const double alone = MadeUpRun(points, 8, 2, {}).seconds();
  EXPECT_LT(MadeUpRun(points, 8, 2, {{2, 200}}).seconds(), alone / 4);
}

// Its warps are ten times slower than the dispatcher assumes, and so is the whole card.
TEST(GpuStart, AGpuThatProvesSlowGivesItsWorkBack) {
  const std::vector<Point> points = points_for("equilibrium --eps 0.02 --engine zones");
  for (const std::uint64_t replicas : {400, 1000, 10'000}) {
    const double alone = MadeUpRun(points, replicas, 8, {}).seconds();
    EXPECT_LT(MadeUpRun(points, replicas, 8, {{1, 4, 1.0 / 300}}).seconds(), 1.1 * alone + 1)
        << replicas;
  }
}

}  // namespace
}  // namespace eastsim::test
