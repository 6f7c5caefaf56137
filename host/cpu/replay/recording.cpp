#include "cpu/replay/recording.hpp"

#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/partitioner.h>
#include <oneapi/tbb/task_arena.h>

#include <algorithm>
#include <atomic>
#include <stdexcept>
#include <utility>

#include "cpu/replay/kernel.hpp"
#include "replay/keys.hpp"
#include "replay/level.hpp"

namespace eastsim::cpu {
namespace {

constexpr std::size_t kMostInLevel = 1 << 16;

/// Returns whether all are done. Each thread runs at least one leg.
bool run_records(Replica& replica, const core::LevelJob& job, const replay::Tuning& tuning,
                 const Slice& slice) {
  std::vector<replay::Record>& records = replay::State::of(replica).records;
  std::atomic<std::uint32_t> taken = 0;
  std::atomic<std::uint64_t> draws = 0;
  const auto take_records = [&](unsigned) {
    for (std::uint32_t index = 0; (index = taken++) < records.size();) {
      replay::Record& record = records[index];
      while (record.is_done == 0) {
        const std::uint64_t before = record.stacks.state.draws;
        record_leg(job, replay::key_for(replica, replay::Use::record, job.below.level_count, index),
                   record, tuning.stack_size);
        draws += record.stacks.state.draws - before;
        if (slice.over()) return;
      }
    }
  };
  if (slice.threads > 1) {
    tbb::this_task_arena::isolate(
        [&] { tbb::parallel_for(0U, slice.threads, take_records, tbb::simple_partitioner()); });
  } else {
    take_records(0);
  }
  replay::count_draws(replica, draws);
  return std::ranges::all_of(records,
                             [](const replay::Record& record) { return record.is_done != 0; });
}

}  // namespace

bool record_library(Replica& replica, const replay::Basis& basis, const replay::Tuning& tuning,
                    const Slice& slice) {
  replay::State& state = replay::State::of(replica);
  const std::vector<replay::LevelShape> shapes = replay::levels_of(*replica.setup, basis.width());
  while (state.levels.size() < shapes.size()) {
    const replay::LevelShape& shape = shapes[state.levels.size()];
    const replay::LevelTables::Facts below =
        state.levels.empty() ? replay::LevelTables::Facts{0x1p-20, 1, basis.mean_exit(), {}, 0, 0}
                             : state.levels.back().facts;
    std::vector<core::Level> views;
    const core::LevelJob job{
        basis.under(state.levels, views), shape.widths,
        replay::frame_above(below.frame, below.mean_exit, tuning.frames_in_exit)};
    if (state.records.empty()) state.records.resize(shape.records);
    if (!run_records(replica, job, tuning, slice)) return false;
    if (!replay::can_balance(state.records)) {
      if (state.records.size() == kMostInLevel)
        throw std::runtime_error("a level's records saw too few up-spins to be balanced");
      state.records.resize(std::min(kMostInLevel, 1 + state.records.size() * 9 / 8));
      continue;
    }
    state.levels.push_back(
        replay::level_of(std::exchange(state.records, {}), job, replica.setup->eps));
    replica.tallies[replica.setup->chain().get<core::LibraryFacts>().widest_exit()] =
        core::same_bits<std::int64_t>(state.levels.back().facts.mean_exit);
  }
  return true;
}

}  // namespace eastsim::cpu
