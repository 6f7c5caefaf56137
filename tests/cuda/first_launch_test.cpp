// The first-launch check and selftest have to run the very kernels that jobs do.
#include <set>

#include "model/setup/kinds.hpp"
#include "run/verify/self_check.hpp"
#include "tests/cuda/planted.hpp"

namespace eastsim::test {
namespace {

using FirstLaunch = Emulated;

void run_job(Driver& driver, const std::vector<Point>& points) {
  std::vector<Replica> replicas = started(points, 1);
  finish(driver, replicas);
}

/// Of the first launch with so many replicas, which it does not get to if the check fails.
std::string complaint_at_start(Driver& driver, const std::vector<Point>& points,
                               std::uint64_t count) {
  std::vector<Replica> replicas = started(points, count);
  return complaint_of([&] {
    driver.advance(unfinished_among(replicas), {});
    driver.recall(replicas);
  });
}

struct Where {
  const char* name;
  long warp, block;
  bool needs_its_size = false;

  friend std::ostream& operator<<(std::ostream& out, const Where& where) {
    return out << where.name;
  }
};

class PlantedAtStart : public Emulated, public testing::WithParamInterface<Where> {};

TEST_P(PlantedAtStart, IsCaughtInAnyVariantOfAnyKernel) {
  const auto [name, warp, block, needs_its_size] = GetParam();
  std::set<const void*> kernels;
  for (const std::string& line : kJobs) {
    const std::vector<Point> points = points_of_job(line);
    const Engine& engine = engine_named(points[0].setup.method.engine);
    restart(machine_for(line));
    run_job(*driver_for(line, engine), points);
    // The lanes have a kernel with a thread to a chain. The others spread over all blocks first.
    const std::uint64_t count = engine.name == "lanes" ? 1 + 32 * std::max(0L, warp) + 128 * block
                                                       : 1 + 4 * std::max(0L, warp) + block;
    for (const emulator::Variant& variant : std::vector(counts().variants)) {
      kernels.insert(variant.kernel);
      // The size of a library is its records, and has a test of its own.
      if (needs_its_size && engine.name == "doubling") continue;
      emulator::Machine spoilt = machine_for(line);
      spoilt.multiprocessors += block;
      spoilt.spoil = 1;
      spoilt.spoil_warp = warp;
      spoilt.spoil_block = block;

      if (needs_its_size) spoilt.spoil_size = std::lround(points[0].setup.sites());
      restart(spoilt);
      make_first(variant);
      EXPECT_TRUE(
          mentions(complaint_at_start(*checked(engine, driver_for(line, engine)), points, count),
                   {"first-launch check"}))
          << line << ": " << variant.name();
    }
  }
  EXPECT_EQ(kernels.size(), kernel_facts(0).size());
}

INSTANTIATE_TEST_SUITE_P(Error, PlantedAtStart,
                         testing::Values(Where{"Everywhere", -1, 0}, Where{"InASecondWarp", 1, 0},
                                         Where{"InLaterBlocks", -1, 1},
                                         Where{"OnlyAtTheJobsSize", -1, 0, true}));

TEST_F(FirstLaunch, IsMadeAgainForMoreReplicasAndForAnotherSize) {
  const auto ring_of = [](const std::string& sites) {
    return points_for("equilibrium --eps 0.3 --times 9 --sites " + sites);
  };
  restart({.multiprocessors = 1, .spoil = -1, .spoil_warp = 3});
  std::unique_ptr<Driver> driver = checked_driver(0);
  EXPECT_EQ(complaint_at_start(*driver, ring_of("100"), 12), "");
  EXPECT_TRUE(mentions(complaint_at_start(*driver, ring_of("100"), 13), {"first-launch check"}));

  restart({.spoil = -1, .spoil_size = 200});
  driver = checked_driver(0);
  EXPECT_EQ(complaint_at_start(*driver, ring_of("100"), 2), "");
  EXPECT_TRUE(mentions(complaint_at_start(*driver, ring_of("200"), 2), {"first-launch check"}));
}

TEST_F(FirstLaunch, MakesALevelWithTheRunsOwnRecords) {
  restart({.spoil = -1, .spoil_size = 2000});
  const std::string line = "quench --eps 0.05 --sites 200 --times 9 --engine doubling";
  EXPECT_EQ(complaint_at_start(*checked_driver(0), points_for(line, with_records(1999)), 1), "");
  EXPECT_TRUE(
      mentions(complaint_at_start(*checked_driver(0), points_for(line, with_records(2000)), 1),
               {"first-launch check"}));
}

// Their windows draw for thousands of up-spins, and so take many launches, with hardly an exit.
TEST_F(FirstLaunch, PassesOnLongRingsOfZones) {
  for (const std::string line :
       {"equilibrium --eps 0.002 --sites 2^20", "quench --eps 0.01 --sites 2^13"}) {
    const std::vector<Point> points = points_for(line + " --engine zones --zone-states 16");
    EXPECT_EQ(complaint_of([&] { checked_driver(0)->prepare(points[0].setup, {}); }), "") << line;
  }
}

TEST_F(FirstLaunch, SoonGivesUpOnAKernelThatNeverEnds) {
  struct Endless : Driver {
    Endless(int& its_visits, std::uint64_t its_steps) : visits(its_visits), steps(its_steps) {}
    void advance(std::span<Replica* const> replicas, const TimeSlice& /*slice*/) override {
      for (Replica* replica : replicas) replica->progress.step += steps;
      ++visits;
    }
    [[nodiscard]] std::size_t replicas_to_fill() const override { return 1000; }
    int& visits;
    std::uint64_t steps;
  };
  const std::vector<Point> points = points_for("equilibrium --eps 0.3 --sites 64 --times 9");
  for (const std::uint64_t steps : {0, 1}) {
    int visits = 0;
    const auto driver = checked(engine_named("tree"), std::make_unique<Endless>(visits, steps));
    EXPECT_TRUE(mentions(complaint_at_start(*driver, points, 1000), {"first-launch check"}));
    EXPECT_LT(visits, steps == 0 ? 1000 : 50);
  }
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

TEST_F(FirstLaunch, SelftestRunsEveryKernelOnAFullCard) {
  restart({.multiprocessors = 1});
  std::string names;
  check_every_kernel(0, [&](const std::string& kernel, bool passed) {
    EXPECT_TRUE(passed) << kernel;
    names += kernel + '\n';
  });
  std::set<const void*> kernels;
  for (const emulator::Variant& variant : counts().variants) kernels.insert(variant.kernel);
  EXPECT_EQ(kernels.size(), kernel_facts(0).size());
  EXPECT_EQ(counts().variants.front().most_warps, 16U);
  EXPECT_TRUE(mentions(names, {"general tree in 2 parts, everything",
                               "general tree in 2 parts, its levels", "general tree in 3 parts"}));
}

TEST_F(FirstLaunch, SelftestAndTheBugReportNameASpoiltKernel) {
  // After the shallow tree.
  const std::map<std::string, long> general_tree{{"SPOIL", 2}, {"MULTIPROCESSORS", 1}};
  const Finished selftest = emulated("selftest", general_tree);
  EXPECT_EQ(selftest.code, 1);
  EXPECT_TRUE(
      mentions(selftest.out, {"FAILED  cuda 0 (emulated on the CPU): general tree",
                              "ok      cuda 0 (emulated on the CPU): shallow tree",
                              "ok      cuda 0 (emulated on the CPU): zones: same bits",
                              "ok      cuda 0 (emulated on the CPU): zones: passage time"}));
  const std::string bench = "bench --json --quiet --rounds 1 --only 128";
  EXPECT_TRUE(mentions(emulated(bench, general_tree).out,
                       {"\"cuda_driver_version\": 13000", "\"emulated\": true", "\"registers\"",
                        "everything in shared memory\": false", "\"shallow tree\": true",
                        "\"lanes, run\"", "\"ns_per_event\""}));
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
