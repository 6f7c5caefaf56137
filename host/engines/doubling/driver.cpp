#include "engines/doubling/driver.hpp"

#include <oneapi/tbb/parallel_invoke.h>
#include <oneapi/tbb/task_arena.h>

#include <algorithm>

#include "engines/doubling/library/bins.hpp"
#include "engines/doubling/work.hpp"
#include "engines/traits.hpp"

namespace eastsim::doubling {
namespace {

enum class KeyUse : std::uint64_t { start, span, level, thinning };

core::Key key_for(const Replica& replica, KeyUse use, std::uint64_t index = 0) {
  const std::uint64_t block = static_cast<std::uint64_t>(use) << 56 | index;
  return core::key_at(
      std::get<core::SpinJob>(replica.setup->job).key,
      core::counter_of(core::Stream::doubling_keys, replica.progress.replica, block));
}

/// The longest level that the next span may use. No span is longer than the time so far, because a
/// dense start needs the short levels.
int current_level(const State& state) {
  return std::min(level_for(state.clock.time), state.library.summary.top);
}

/// Takes the chain or the passages through one span, which ends at the next sample or before it.
void run_span(Replica& replica, State& state, const LibraryView& levels,
              const Resolution& resolution) {
  const Setup& setup = *replica.setup;
  const double unit = duration_of(current_level(state));
  const double sample_time = setup.schedule[replica.progress.sample];
  const double start = state.clock.time;
  const Span span{start,      std::min(sample_time, start + unit),
                  unit,       levels,
                  resolution, key_for(replica, KeyUse::span, state.clock.spans)};
  replica.progress.events += is_passage(setup) ? state.passages.advance(span, replica)
                                               : state.chain.advance(span, extent_of(setup));
  state.clock = {span.end, state.clock.spans + 1};
  ++replica.progress.step;
  if (is_passage(setup)) {
    if (span.end == sample_time || state.passages.unfinished.empty()) replica.progress.done = 1;
  } else if (span.end == sample_time) {
    state.chain.take_sample(replica);
  }
}

void report_library(const Library::Summary& library, Replica& replica) {
  const core::SpinJob job = replica.setup->spin_job();
  replica.tallies[job.get<core::LibraryTimeScale>().widest_exit()] =
      core::same_bits<std::int64_t>(library.exit_time);
  replica.tallies[job.get<core::LibraryNoise>().imbalance()] =
      core::same_bits<std::int64_t>(library.imbalance);
}

}  // namespace

Recipe DoublingDriver::recipe_of(const Setup& setup) const {
  const auto is_near_octave_end = [](std::uint64_t distance) {
    return nearness_to_octave_end(static_cast<std::int64_t>(distance)) != 0;
  };
  return {.eps = setup.eps,
          .records = setup.method.option(kRecordsFlag),
          .resolution = resolution_,
          .splits_octave_ends = std::ranges::any_of(setup.passage.distances, is_near_octave_end)};
}

void DoublingDriver::start(Replica& replica) {
  const Setup& setup = *replica.setup;
  State state;
  if (is_passage(setup)) {
    state.passages = Passages::at_start(setup);
  } else {
    state.chain =
        Chain::random(extent_of(setup), setup.start_density, key_for(replica, KeyUse::start));
  }
  maker_.make_first(recipe_of(setup));
  state.library.add(maker_, recipe_of(setup), yardstick_of(setup));
  replica.engine_state = std::move(state);
}

void DoublingDriver::run_level(Replica& replica, State& state, const TimeSlice& slice) {
  const Recipe recipe = recipe_of(*replica.setup);
  Library& library = state.library;
  const int level = current_level(state);
  library.retire_below(level, recipe, key_for(replica, KeyUse::thinning, level), maker_);
  const std::vector<LevelView> views = library.views_from(level, resolution_);
  const bool is_last = level == library.summary.top && library.summary.is_complete != 0;
  const bool grows =
      level == library.summary.top && !is_last && duration_of(level + 1) < replica.setup->end();
  const core::Key key = key_for(replica, KeyUse::level, level + 1);
  const auto make_level = [&] {
    if (grows) maker_.make_next(recipe, library_of(views), key, slice.threads);
  };
  const auto run_spans = [&] {
    // If making a level has failed, the spans are already ahead of it and have to wait.
    for (bool is_first = true;
         !replica.done() && (is_last || level_for(state.clock.time) == level) &&
         (is_first || !slice.over());
         is_first = false)
      run_span(replica, state, library_of(views), resolution_);
  };
  if (slice.threads > 1) {
    tbb::this_task_arena::isolate([&] { tbb::parallel_invoke(run_spans, make_level); });
  } else {
    run_spans();
    make_level();
  }
  if (!grows) return;
  library.add(maker_, recipe, yardstick_of(*replica.setup));
  replica.progress.events += maker_.last_draws();
  ++replica.progress.step;
}

void DoublingDriver::advance(std::span<Replica* const> replicas, const TimeSlice& slice) {
  for (Replica* replica : replicas) {
    if (!replica->engine_state.has_value()) start(*replica);
    auto& state = std::any_cast<State&>(replica->engine_state);
    do {
      run_level(*replica, state, slice);
    } while (!replica->done() && !slice.over());
    if (replica->done()) {
      report_library(state.library.summary, *replica);
      replica->engine_state.reset();
    }
    if (slice.over()) return;
  }
}

}  // namespace eastsim::doubling
