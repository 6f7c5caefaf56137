#include "engines/replay/recording.hpp"

#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/partitioner.h>
#include <oneapi/tbb/task_arena.h>

#include <algorithm>
#include <atomic>
#include <utility>

#include "engines/replay/kernel.hpp"
#include "engines/replay/library/keys.hpp"
#include "engines/replay/library/level.hpp"
#include "engines/replay/sequence.hpp"

namespace eastsim::replay {
namespace {

/// Returns whether all records are done. Each thread runs at least one chunk.
bool run_records(Replica& replica, const Library& below, const LevelJob& job, const Tuning& tuning,
                 const TimeSlice& slice) {
  std::vector<Record>& records = State::of(replica).records;
  std::atomic<std::uint32_t> taken = 0;
  std::atomic<std::uint64_t> draws = 0;
  const auto take_records = [&](unsigned) {
    for (std::uint32_t index = 0; (index = taken++) < records.size();) {
      Record& record = records[index];
      while (record.is_done == 0) {
        draws +=
            record_chunk(below, record_key(replica, index), job, record, tuning.stack_size).draws;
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
  count_draws(replica, draws);
  return std::ranges::all_of(records, [](const Record& record) { return record.is_done != 0; });
}

}  // namespace

bool record_library(Replica& replica, const ExactZones& exact_zones, const Tuning& tuning,
                    const TimeSlice& slice) {
  State& state = State::of(replica);
  while (const std::optional<NextLevel> next = next_level(replica, exact_zones, tuning)) {
    std::vector<Level> views;
    if (state.records.empty()) state.records.resize(next->records);
    if (!run_records(replica, exact_zones.library_with(state.levels, views), next->job, tuning,
                     slice))
      return false;
    const std::size_t recorded = state.records.size();
    state.records.resize(records_needed(state.records));
    if (state.records.size() != recorded) continue;
    add_level(replica, level_of(std::exchange(state.records, {}), next->job, replica.setup->eps));
  }
  return true;
}

}  // namespace eastsim::replay
