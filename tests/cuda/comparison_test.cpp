// The GPU against the CPU, bit for bit. This file is linked twice: with the emulator, and with the
// real back end, where it is skipped unless there is a GPU.
#include <fmt/format.h>

#include "cpu/vector_targets.hpp"
#include "platform/gpus.hpp"
#include "tests/support/physics.hpp"
#include "tests/support/program.hpp"

namespace eastsim::test {
namespace {

class GpuEqualsCpu : public InScratchFolder, public testing::WithParamInterface<const char*> {
 protected:
  void SetUp() override {
    InScratchFolder::SetUp();
    const gpu::Survey survey = gpu::survey();
    if (survey.devices.empty()) GTEST_SKIP() << survey.why_none;
  }

  static bool in_lanes() { return std::string_view(GetParam()) == "lanes"; }
  static bool in_zones() { return std::string_view(GetParam()) == "zones"; }

  static void compare(const std::string& line, std::uint64_t replicas, const Tweak& tweak = {}) {
    compare_on(GetParam(), line, replicas, tweak);
  }

  static void compare_on(const std::string& engine, const std::string& line, std::uint64_t replicas,
                         const Tweak& tweak = {}) {
    const std::vector<Point> points = points_for(line + " --engine " + engine, tweak);
    std::vector<Replica> expected = started(points, replicas);
    finish(*any_engine_driver(), expected);
    for (const gpu::Device& device : gpu::survey().devices) {
      std::vector<Replica> found = started(points, replicas);
      finish(*any_engine_driver(device.index), found);
      EXPECT_TRUE(same_states(expected, found)) << line;
    }
  }

  static void compare_programs(const std::string& line) {
    fs::remove_all("cpu");
    fs::remove_all("gpu");
    ASSERT_TRUE(succeeded(cli(line + " --no-plot --out cpu --backend cpu")));
    const Finished finished =
        run({command(EASTSIM_GPU_PROGRAM, line + " --no-plot --out gpu --backend cuda")});
    EXPECT_TRUE(mentions(finished.err, {"on cuda"}));
    EXPECT_TRUE(same_tables("cpu", "gpu")) << finished.err;
  }
};

TEST_P(GpuEqualsCpu, InEveryExperimentFoldedAndNot) {
  for (const std::string fold : {"", " --no-fold"}) {
    compare("equilibrium --eps 0.3,0.1,2 --sites 100 --times 0,1,10" + fold, 3);
    compare("quench --eps 0,0.1 --sites 200 --times 1,30 --waiting-times 0,2" + fold, 2);
    compare("passage --eps 0.3 --distances 1,2,6" + fold, 3);
  }
  compare("equilibrium --eps 0.3 --sites 150 --times 1,9 --max-distance 70 --save-spins", 2);
  compare("protocol --stage-eps 0.4,0,0.1 --stage-durations 3,2,20 --times 1,4 --sites 99", 2);
  compare("cooling --rates 0.2,0.1 --from-temperature 1 --steps 2 --reheat --sites 70", 2);
  compare("passage --eps 3 --distances 64,66 --flip up", 1);
  compare("passage --eps 0.1 --distances 2,9 --t-max 50", 2);
  if (in_zones()) return;
  compare("history --eps 0.3 --sites 130 --window 70 --t-max 20 --intervals 2", 2);
}

// A word, then each level of the tree. The spins leave shared memory between 65537 and 2^21 sites.
TEST_P(GpuEqualsCpu, OnBothSidesOfEverySize) {
  for (const unsigned sites : {2, 3, 63, 64, 65, 2048, 2049, 65536, 65537}) {
    compare(fmt::format("quench --eps 0.3 --sites {} --times {}", sites, 4000.0 / (sites + 30)), 2);
  }
  if (in_lanes() || in_zones()) return;
  for (const unsigned sites : {1 << 21, (1 << 21) + 1}) {
    compare(fmt::format("equilibrium --eps 0.3 --sites {} --times 0.002", sites), 1);
  }
}

TEST_P(GpuEqualsCpu, WithMoreReplicasThanWarpsAndAPartlyFilledBlock) {
  compare("equilibrium --eps 0.2 --sites 20 --times 15", 101);
}

TEST_P(GpuEqualsCpu, InWhatOnlyOneEngineDoes) {
  if (in_lanes()) {
    compare("equilibrium --eps 0.5 --sites 11 --times 100", 9, segments_of_at_most(3));
    compare("passage --eps 0.5 --distances 9", 9, segments_of_at_most(4));
    return;
  }
  if (in_zones()) {
    compare("equilibrium --eps 0.01 --sites 500 --times 1e3,1e8 --zone-states 64", 2);
    compare("passage --eps 1e-5 --distances 3,10 --zone-states 128", 2);
    compare("quench --eps 0.3 --eps0 100 --sites 300 --times 30", 1);
    compare("equilibrium --eps 0.02 --softness 1e-6 --sites 500 --times 1e3,2e6 --zone-states 64",
            2);
    compare("quench --eps 0.3 --eps0 100 --softness 0.02 --sites 300 --times 30", 1);
    // These rings are often all down.
    compare("protocol --stage-eps 0.2,0 --stage-durations 30,9 --times 9 --softness 0.3 --sites 3",
            9);
    return;
  }
  // Three levels of the tree, and five in global memory.
  compare("equilibrium --dimension 2 --sites 190 --eps 0.2 --times 0.05", 1);
  compare("equilibrium --dimension 3 --sites 90 --eps 0.01 --times 1", 1);
  for (const unsigned size : {32, 33, 1024, 1025}) {
    compare(fmt::format("superdomain --size {} --ratio 1,1.5 --dr 0,0.3,1", size), 1);
  }
  compare("superdomain --size 300 --dr 2 --no-regeneration", 5);
  compare("superdomain --size 8 --dr 1", 40);
  compare("superdomain --size 1e5 --dr 0.004", 1);
}

TEST_P(GpuEqualsCpu, InTheTablesOfTheWholeProgram) {
  for (const std::string simulation :
       {"equilibrium --eps 0.3,0.1 --sites 150 --t-max 20", "quench --eps 0.1 --sites 99 --t-max 9",
        "passage --eps 0.4 --distances 1,4", "superdomain --size 400 --dr 0.5"}) {
    if (in_zones() && simulation.starts_with("super")) continue;
    compare_programs(fmt::format("{} --replicas 5 --engine {}", simulation, GetParam()));
  }
}

class GpuLatticesEqualCpu : public GpuEqualsCpu {};

TEST_P(GpuLatticesEqualCpu, ForEveryKindOfRule) {
  for (const std::string shape :
       {"--sites 2", "--sites 131", "--dimension 2 --sites 9", "--dimension 3 --sites 3"}) {
    compare("equilibrium --model fa --eps 0.4 --times 1,3 --max-distance 1 --save-spins " + shape,
            2);
    for (const std::string rule :
         {"--facilitation any --softness 0.1", "--softness 0.1", "--threshold 2"}) {
      compare(
          fmt::format(
              "protocol --right-weight 0.2 --stage-eps 2,0 --stage-durations 1,1 --times 2 {} {}",
              rule, shape),
          2);
    }
  }
  compare("history --model fa --eps 0.3 --sites 70 --t-max 9 --intervals 2", 2);
  // Some are frozen from the start, and all at the end.
  compare("quench --dimension 2 --threshold 2 --sites 4 --eps 0 --eps0 0.4 --times 1,1e15", 40);
}

TEST_P(GpuLatticesEqualCpu, InTheTablesOfTheWholeProgram) {
  compare_programs(
      fmt::format("equilibrium --model fa --dimension 2 --threshold 2 --facilitation any "
                  "--eps 0.5,0.1 --sites 12,13 --t-max 9 --max-distance 6 --replicas 5 --engine {}",
                  GetParam() == std::string("lists") ? "auto" : GetParam()));
}

INSTANTIATE_TEST_SUITE_P(Engine, GpuLatticesEqualCpu, testing::Values("tree", "lists"));

// One launch has all these sizes, whose trees need different numbers of levels. In the last sweep,
// the smaller lattice has more waiting times, and so the larger state.
TEST_P(GpuLatticesEqualCpu, InASweepOverSizes) {
  compare("equilibrium --model fa --eps 0.3,0.01 --sites 64,70000 --times 0.5,3", 2);
  compare("equilibrium --dimension 2 --eps 0.01,0.3 --sites 190,8 --times 0.5,3", 2);
  compare(
      "quench --model fa --eps 0.2,0.3 --eps0 0.01 --sites 60000,70000 --t-min 0.1 --t-max "
      "0.1,0.01 --waiting-times 0.05,0.06,0.07",
      1);
}

TEST_F(GpuLatticesEqualCpu, OverSeveralEpochsOfLongLists) {
  for (const std::string rule : {"--model fa", "--model fa --threshold 2"})
    compare_on("lists", "equilibrium --dimension 2 --sites 40 --eps 0.5 --times 9,20 " + rule, 2);
}

TEST_F(GpuLatticesEqualCpu, ForAnyRuleAndAnyGraph) {
  write_file("star.txt", "0 1\n0 2\n0 3\n0 4\n1 2\n4 5\n6\n");
  for (const std::string model :
       {"--model spiral --sites 11", "--rule 'not U and [2,0,-1] or W' --dimension 3 --sites 5",
        "--graph regular:3 --sites 70 --threshold 2 --facilitation any",
        "--graph regular:4 --sites 33", "--graph star.txt --facilitation any",
        "--graph star.txt --threshold 2"}) {
    compare_on("lists", "equilibrium --eps 0.8 --times 1,3 --save-spins " + model, 3);
    compare_on("lists",
               "protocol --softness 0.1 --stage-eps 2,0 --stage-durations 1,1 --times 2 " + model,
               2);
  }
  compare_on("lists", "history --graph regular:3 --eps 0.3 --sites 70 --t-max 9 --intervals 2", 2);
  // These have two sizes in one launch, and several epochs.
  for (const std::string model :
       {"--model duarte --sites 9,40", "--graph regular:4 --sites 30,1100",
        "--graph regular:4 --sites 30,1100 --facilitation any"})
    compare_on("lists", "equilibrium --eps 0.6,0.5 --times 9,30 " + model, 2);
  compare_programs("equilibrium --graph star.txt --eps 0.5 --t-max 9 --replicas 5");
}

using GpuDoublingEqualsCpu = GpuEqualsCpu;

// The two points have libraries of different depths, and go through their levels together.
TEST_F(GpuDoublingEqualsCpu, InEveryExperiment) {
  compare_on("doubling",
             "equilibrium --eps 0.05,0.03 --sites 3000 --times 0,3,2e3,1e5 --max-distance 40", 1,
             with_records(200));
  compare_on("doubling", "quench --eps 1e-9,0.01 --sites 300 --times 2,90,1e4 --waiting-times 5", 2,
             with_records(130));
  compare_on("doubling", "passage --eps 0.05 --distances 1,3,9 --samples 70", 1, with_records(100));
  compare_on("doubling", "passage --eps 0.02 --distances 2,5 --flip up --samples 40 --t-max 3e3", 2,
             with_records(100));
}

TEST_F(GpuDoublingEqualsCpu, InTheTablesOfTheWholeProgram) {
  for (const std::string simulation :
       {"equilibrium --sites 900 --times 1,4", "quench --sites 200 --times 1,4",
        "passage --distances 1,2 --samples 50 --t-max 4"})
    compare_programs(simulation + " --eps 0.05 --engine doubling --records 8000 --replicas 1");
}

using GpuAndReplay = GpuEqualsCpu;

TEST_F(GpuAndReplay, ACommandThatAsksForAGpuRunsOnTheCpuAndSaysSo) {
  const std::string line =
      "passage --eps 0.01 --distances 3,33 --samples 9 --engine replay --zone-states 16 "
      "--records 20 --replicas 3 --no-plot";
  ASSERT_TRUE(succeeded(cli(line + " --backend cpu --out cpu")));
  for (const std::string flag : {" --backend cuda", " --devices 0"}) {
    fs::remove_all("run");
    const Finished finished = run({command(EASTSIM_GPU_PROGRAM, line + flag + " --out run")});
    EXPECT_TRUE(succeeded(finished));
    EXPECT_TRUE(
        mentions(finished.err, {"replay has no GPU kernels, so it runs on the CPU", "on cpu ("}));
    EXPECT_TRUE(same_tables("cpu", "run"));
  }
}

INSTANTIATE_TEST_SUITE_P(Engine, GpuEqualsCpu, testing::Values("tree", "lanes", "zones"));

}  // namespace
}  // namespace eastsim::test
