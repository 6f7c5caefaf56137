// The first-launch check and selftest have to run the very kernels that jobs do.
#include <set>

#include "ensemble/self_check.hpp"
#include "tests/cuda/emulated.hpp"

namespace eastsim::test {
namespace {

using FirstLaunch = Emulated;

/// Between them they use every kernel. With 4 kB of shared memory to a block, small sizes already
/// move each part of a tree out of it.
const Words kJobs{"equilibrium --eps 0.3 --sites 100 --times 9",
                  "equilibrium --eps 0.3 --sites 3073 --times 0.3",
                  "equilibrium --eps 0.3 --sites 16385 --times 0.05",
                  "equilibrium --eps 0.3 --sites 200000 --times 0.004",
                  "superdomain --size 64 --dr 1",
                  "superdomain --size 2000 --dr 0.1",
                  "equilibrium --eps 0.3 --sites 40000 --times 0.02 --engine lanes",
                  "quench --eps 0.3 --sites 99 --times 30 --engine zones",
                  "passage --eps 0.3 --distances 5 --engine zones",
                  "equilibrium --model fa --eps 0.1 --sites 64 --times 9",
                  "equilibrium --model fa --eps 0.1 --sites 70000 --times 0.01",
                  "equilibrium --model fa --eps 0.001 --sites 2100000 --times 3",
                  "equilibrium --dimension 2 --eps 0.1 --sites 8 --times 9",
                  "equilibrium --dimension 2 --eps 0.1 --sites 190 --times 0.02",
                  "equilibrium --dimension 2 --eps 0.001 --sites 1025 --times 9",
                  "equilibrium --dimension 3 --eps 0.1 --sites 4 --times 9",
                  "equilibrium --dimension 3 --eps 0.1 --sites 28 --times 0.02",
                  "equilibrium --dimension 3 --eps 0.001 --sites 89 --times 9"};

void run_job(Driver& driver, const std::vector<Point>& points) {
  std::vector<Replica> replicas = started(points, 1);
  finish(driver, replicas);
}

TEST_F(FirstLaunch, CatchesAnErrorPlantedInAnyVariantOfAnyKernel) {
  std::set<const void*> kernels;
  for (const std::string& line : kJobs) {
    const std::vector<Point> points = points_for(line);
    restart({.shared_kb = line.ends_with("zones") ? 163 : 4});
    const emulator::Machine sound = emulator::machine();
    const Engine& engine = engine_named(points[0].setup.method.engine);
    const gpu::Port port = engine.port();
    const auto make_driver = line.starts_with("passage") ? port.later_driver : port.driver;
    run_job(*make_driver(0), points);
    const std::vector<emulator::Variant> of_the_job = counts().variants;
    for (const emulator::Variant& variant : of_the_job) {
      kernels.insert(variant.kernel);
      emulator::Machine spoilt = sound;
      spoilt.spoil = 1;
      restart(spoilt);
      // It is now the first, whenever it is launched.
      counts().variants.push_back(variant);
      std::string error;
      try {
        run_job(*checked(engine, make_driver(0)), points);
      } catch (const std::runtime_error& caught) {
        error = caught.what();
      }
      EXPECT_TRUE(mentions(error, {"first-launch check"})) << line << ": " << variant.name();
    }
  }
  EXPECT_EQ(kernels.size(), kernel_facts(0).size());
}

TEST_F(FirstLaunch, EachEngineOfASweepIsChecked) {
  Words checked;
  const auto driver = checked_driver(0, {[&](const std::string& kernel, bool passed) {
                                       EXPECT_TRUE(passed) << kernel;
                                       checked.push_back(kernel);
                                     }});
  for (const std::string engine : {"lanes", "zones", "lanes"}) {
    run_job(*driver,
            points_for("protocol --stage-eps 0.3,0 --stage-durations 3,3 --sites 70 --engine " +
                       engine));
  }
  EXPECT_EQ(checked, (Words{"lanes", "zones, stack in shared memory"}));
}

TEST_F(FirstLaunch, SelftestRunsEveryKernel) {
  std::string names;
  check_every_kernel(0, [&](const std::string& kernel, bool passed) {
    EXPECT_TRUE(passed) << kernel;
    names += kernel + '\n';
  });
  std::set<const void*> kernels;
  for (const emulator::Variant& variant : counts().variants) kernels.insert(variant.kernel);
  EXPECT_EQ(kernels.size(), kernel_facts(0).size());
  EXPECT_TRUE(mentions(names, {"general tree in 2 parts, everything",
                               "general tree in 2 parts, its levels", "general tree in 3 parts"}));
}

TEST_F(FirstLaunch, SelftestAndTheBugReportNameASpoiltKernel) {
  // After the shallow tree.
  const std::map<std::string, long> general_tree{{"SPOIL", 2}};
  const Finished selftest = emulated("selftest", general_tree);
  EXPECT_EQ(selftest.code, 1);
  EXPECT_TRUE(mentions(selftest.out, {"FAILED  cuda 0 (emulated on the CPU): general tree",
                                      "ok      cuda 0 (emulated on the CPU): shallow tree"}));
  const std::string bench = "bench --json --quiet --rounds 1 --only 128";
  EXPECT_TRUE(mentions(
      emulated(bench, general_tree).out,
      {"\"cuda_driver_version\": 13000", "\"emulated\": true", "\"registers\"",
       "everything in shared memory\": false", "\"shallow tree\": true", "\"ns_per_event\""}));
  EXPECT_TRUE(mentions(emulated(bench, {{"TOO_NEW", 1}}).out,
                       {"\"error\": \"no kernel image", "\"results\""}));
}

TEST_F(FirstLaunch, CatchesASpoiltDownload) {
  restart({.corrupt = 1});
  EXPECT_THROW(
      run_job(*checked_driver(0), points_for("equilibrium --eps 0.3 --sites 5000 --times 1")),
      std::runtime_error);
}

}  // namespace
}  // namespace eastsim::test
