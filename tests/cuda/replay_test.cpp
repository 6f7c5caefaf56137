// The replay engine on emulated cards: small buffers, little memory, and moves to the CPU and back.
#include <fmt/format.h>

#include <csignal>

#include "cpu/replay/driver.hpp"
#include "cuda/replay/driver.hpp"
#include "store/checkpoint.hpp"
#include "tests/cuda/emulated.hpp"

namespace eastsim::test {
namespace {

using ReplayOnGpu = Emulated;

const std::string kSmallBasin = " --engine replay --zone-states 16";

/// Each array is an allocation of its own, so AddressSanitizer sees any overrun.
const gpu::ReplayTuning kCramped{.machine = {.stack_size = 1},
                                 .most_steps = 256,
                                 .passages_at_once = 3,
                                 .foresight = 0,
                                 .shares_allocations = false};

/// What a replica's state has shown, from one visit to the next.
struct Growth {
  bool of_record_stacks = false, of_entries = false, of_spins = false, of_a_level = false;
  bool of_a_passage = false, of_the_chain = false;

  void look_at(Replica& replica, const replay::Basis& basis) {
    const replay::State& state = replay::State::of(replica);
    replay::OwnedStacks first({core::Entry{}}, kCramped.machine.stack_size);
    std::vector<core::Level> views;
    first.make_room(basis.under(state.levels, views).room);
    for (const replay::Record& record : state.records) {
      const std::size_t size = record.stacks.entries.size();
      of_record_stacks |= size > first.entries.size();
      // A list is made with room for twice the stacks, and has to keep half of that free.
      of_entries |= size != 0 && record.progress.entries > size;
      of_spins |= size != 0 && record.progress.spins > size;
    }
    const auto shapes = replay::levels_of(*replica.setup, basis.width());
    of_a_level |=
        !state.records.empty() && state.records.size() > shapes.at(state.levels.size()).records;
    if (state.chain.entries.empty()) return;
    of_a_passage |= state.chain.entries.size() > first.entries.size();
    of_the_chain |= chain_size_ != 0 && state.chain.entries.size() > chain_size_;
    chain_size_ = state.chain.entries.size();
  }

 private:
  std::size_t chain_size_ = 0;
};

Growth growth_in(const std::string& line, double frames_in_exit = replay::Tuning().frames_in_exit) {
  const std::vector<Point> points = points_for(line + kSmallBasin);
  std::vector<Replica> expected = started(points, 1);
  std::vector<Replica> found = expected;
  cpu::ReplayDriver roomy({.frames_in_exit = frames_in_exit});
  finish(roomy, expected);
  gpu::ReplayTuning cramped = kCramped;
  cramped.machine.frames_in_exit = frames_in_exit;
  gpu::ReplayDriver driver(0, cramped);
  const replay::Basis basis(replay::Basis::recipe_of(points[0].setup), [](double) {});
  Growth growth;
  for (Replica& replica : found) {
    while (!replica.done()) {
      driver.advance(std::array{&replica}, {});
      driver.refresh(found);
      if (!replica.done()) growth.look_at(replica, basis);
    }
  }
  EXPECT_TRUE(same_states(expected, found)) << line;
  return growth;
}

TEST_F(ReplayOnGpu, EveryStackAndBufferGrowsAndNoByteChanges) {
  const Growth deep =
      growth_in("passage --eps 0.002 --distances 3,30,257 --flip up --samples 4 --records 6");
  EXPECT_TRUE(deep.of_record_stacks);
  EXPECT_TRUE(deep.of_entries);
  EXPECT_TRUE(deep.of_a_passage);
  // Short frames see the same spins many times.
  EXPECT_TRUE(growth_in("passage --eps 0.02 --distances 17 --flip up --samples 1 --records 3", 2000)
                  .of_spins);
  EXPECT_TRUE(growth_in("passage --eps 0.01 --distances 20 --samples 2 --records 1").of_a_level);
  EXPECT_TRUE(
      growth_in("equilibrium --eps 0.02 --sites 300 --per-decade 1 --records 6").of_the_chain);
  growth_in("quench --eps 0.02 --sites 300 --times 1,1e8 --waiting-times 1e4 --records 6");
}

TEST_F(ReplayOnGpu, AReplicaGoesToAndFroThroughACheckpointAfterEveryVisit) {
  for (const std::string line :
       {"equilibrium --eps 0.02 --sites 3000 --per-decade 2 --max-distance 9",
        "passage --eps 0.003 --distances 100 --samples 4",
        "passage --eps 0.003 --distances 3,9,100 --samples 4 --flip up"}) {
    const std::vector<Point> points = points_for(line + kSmallBasin + " --records 6");
    std::vector<Replica> expected = started(points, 1);
    std::vector<Replica> moved = expected;
    finish(*any_engine_driver(), expected);
    gpu::ReplayDriver on_gpu(0, kCramped);
    cpu::ReplayDriver on_cpu;
    int moves = 0;
    for (Replica& replica : moved) {
      for (; !replica.done(); ++moves) {
        Driver& driver = moves % 3 == 2 ? static_cast<Driver&>(on_cpu) : on_gpu;
        driver.advance(std::array{&replica}, {});
        driver.recall(moved);
        store::write_checkpoint("point/file", {&replica, 1});
        replica = store::read_checkpoint("point/file", *replica.setup, {0, 1}).front();
      }
    }
    EXPECT_GT(moves, 20) << line;
    EXPECT_TRUE(same_states(expected, moved)) << line;
  }
}

TEST_F(ReplayOnGpu, KillsMoveARunBetweenTheBackEnds) {
  const std::string line =
      "equilibrium --eps 0.002 --sites 30000 --per-decade 1 --engine replay --records 99 "
      "--replicas 2 --no-plot --quiet --threads 1 --out ";
  ASSERT_TRUE(succeeded(cli(line + "whole --backend cpu")));
  const auto saved = [] {
    fs::file_time_type latest = fs::file_time_type::min();
    std::error_code gone;
    for (const fs::path& file : files_in("run", ".checkpoint"))
      latest = std::max(latest, fs::last_write_time(file, gone));
    return latest;
  };
  for (const std::string backend : {"cuda", "cpu", "cuda"}) {
    const fs::file_time_type before = saved();
    Process process(
        {command(backend == "cpu" ? EASTSIM_PROGRAM : EASTSIM_GPU_PROGRAM,
                 fmt::format("{}run --checkpoint-every 0.02s --backend {}", line, backend))});
    wait_until([&] { return saved() > before; });
    process.signal(SIGKILL);
    ASSERT_EQ(process.wait().code, 128 + SIGKILL) << backend;
  }
  EXPECT_TRUE(succeeded(cli(line + "run --backend cpu")));
  EXPECT_TRUE(same_tables("whole", "run"));
}

TEST_F(ReplayOnGpu, ALibraryStaysOnTheCardThroughVisitsAndCheckpoints) {
  const std::vector<Point> points =
      points_for("equilibrium --eps 0.01 --sites 2000 --times 1e12 --records 30" + kSmallBasin);
  std::vector<Replica> replicas = started(points, 1);
  gpu::ReplayDriver driver(0);
  const replay::State& state = replay::State::of(replicas[0]);
  while (state.chain.entries.empty()) driver.advance(unfinished_among(replicas), {});
  std::size_t bulk = 0;
  for (const replay::LevelTables& level : state.levels)
    bulk += sizeof(core::Entry) * level.entries.size();
  const std::uint64_t before = counts().bytes_uploaded;
  for (int visit = 0; visit < 10; ++visit) {
    driver.advance(unfinished_among(replicas), {});
    driver.refresh(replicas);
  }
  EXPECT_GT(bulk, 100'000U);
  EXPECT_LT(counts().bytes_uploaded - before, bulk / 10);
}

// There are four times as many records as lanes. Their lengths are near exponential, so lanes that
// waited for the longest of 32 would be active for a quarter of the time.
TEST_F(ReplayOnGpu, ALaneThatFinishesTakesTheNextRecord) {
  restart({.multiprocessors = 1});
  const std::vector<Point> points =
      points_for("passage --eps 0.03 --distances 9 --samples 1 --records 2048" + kSmallBasin);
  gpu::ReplayDriver driver(0, {.least_budget = 2048});
  EXPECT_TRUE(equals_cpu(driver, "replay", points, 1));
  EXPECT_GT(counts().steps_of("Recording").share_active(), 0.5) << counts().report();
  EXPECT_LT(counts().variants.front().launches, 4U) << counts().report();
}

TEST_F(ReplayOnGpu, TheEstimateOfItsMemoryHoldsAndTooLittleMakesFewerGoAtOnce) {
  const std::vector<Point> points =
      points_for("passage --eps 0.003 --distances 65 --samples 9 --records 40" + kSmallBasin);
  EXPECT_TRUE(equals_cpu(*engine_named("replay").on_gpu(0), "replay", points, 1));
  const auto held = static_cast<long>(counts().most_bytes_held);
  EXPECT_LT(held, cost_of(points[0].setup).card_bytes);
  EXPECT_GT(held, cost_of(points[0].setup).card_bytes / 4);
  restart({.memory = 1 << 30, .memory_hidden = (1 << 30) - 2 * held});
  EXPECT_TRUE(equals_cpu(*engine_named("replay").on_gpu(0), "replay", points, 4));
  EXPECT_GT(counts().allocations_refused, 0U);
}

TEST_F(ReplayOnGpu, ALibraryTooLargeForTheCardGoesToTheCpuOrIsRefused) {
  const std::string line =
      "equilibrium --eps 0.05,0.002 --sites 200,30000 --per-decade 1 --records 60 --replicas 6 "
      "--no-plot" +
      kSmallBasin;
  const std::map<std::string, long> small{{"MEMORY", 8'000'000}};
  EXPECT_TRUE(refused(emulated(line + " --backend cuda --out run", small),
                      {"eps=0.002", "MB on a GPU", "room for 7 MB", "--records"}));
  EXPECT_FALSE(fs::exists("run"));
  const Finished beside = emulated(line + " --devices 0 --threads 1 --out run", small);
  EXPECT_TRUE(succeeded(beside));
  EXPECT_TRUE(mentions(beside.err, {"eps=0.002", "the CPU will run that point", "on cuda"}));
  EXPECT_EQ(beside.err.find("failed"), std::string::npos) << beside.err;
  ASSERT_TRUE(succeeded(cli(line + " --backend cpu --out cpu")));
  EXPECT_TRUE(same_tables("cpu", "run"));
}

}  // namespace
}  // namespace eastsim::test
