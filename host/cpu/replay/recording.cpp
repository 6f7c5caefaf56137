#include "cpu/replay/recording.hpp"

#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/partitioner.h>
#include <oneapi/tbb/task_arena.h>

#include <algorithm>
#include <atomic>
#include <utility>

#include "cpu/replay/kernel.hpp"
#include "replay/course.hpp"
#include "replay/keys.hpp"
#include "replay/level.hpp"

namespace eastsim::cpu {
namespace {

/// Returns whether all are done. Each thread runs at least one leg.
bool run_records(Replica& replica, const core::Library& below, const core::LevelJob& job,
                 const replay::Tuning& tuning, const Slice& slice) {
  std::vector<replay::Record>& records = replay::State::of(replica).records;
  std::atomic<std::uint32_t> taken = 0;
  std::atomic<std::uint64_t> draws = 0;
  const auto take_records = [&](unsigned) {
    for (std::uint32_t index = 0; (index = taken++) < records.size();) {
      replay::Record& record = records[index];
      while (record.is_done == 0) {
        draws +=
            record_leg(below, replay::record_key(replica, index), job, record, tuning.stack_size)
                .draws;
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
  while (const std::optional<replay::NextLevel> next = replay::next_level(replica, basis, tuning)) {
    std::vector<core::Level> views;
    if (state.records.empty()) state.records.resize(next->records);
    if (!run_records(replica, basis.under(state.levels, views), next->job, tuning, slice))
      return false;
    const std::vector<replay::Summary> summaries = replay::summaries_of(state.records);
    state.records.resize(replay::records_needed(summaries));
    if (state.records.size() != summaries.size()) continue;
    const replay::Outline outline = replay::outline_of(summaries, next->job, replica.setup->eps);
    replay::add_level(replica, replay::level_of(outline, std::exchange(state.records, {})));
  }
  return true;
}

}  // namespace eastsim::cpu
