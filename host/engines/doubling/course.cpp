#include "engines/doubling/course.hpp"

#include <algorithm>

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

}  // namespace

Recipe recipe_of(const Setup& setup, const Resolution& resolution) {
  const auto is_near_octave_end = [](std::uint64_t distance) {
    return core::doubling::nearness_to_octave_end(static_cast<std::int64_t>(distance)) != 0;
  };
  return {.eps = setup.eps,
          .records = setup.method.option(kRecordsFlag),
          .resolution = resolution,
          .splits_octave_ends = std::ranges::any_of(setup.passage.distances, is_near_octave_end),
          .yardstick = yardstick_of(setup)};
}

State start_state(const Replica& replica, const Recipe& recipe, LevelMaker& maker) {
  const Setup& setup = *replica.setup;
  State state;
  if (is_passage(setup)) {
    state.passages = Passages::at_start(setup);
  } else {
    state.chain =
        Chain::random(extent_of(setup), setup.start_density, key_for(replica, KeyUse::start));
  }
  maker.make_first(recipe);
  state.library.add(maker, recipe);
  return state;
}

// No span is longer than the time so far, because a dense start needs the short levels.
Round::Round(Replica& replica, State& state)
    : replica_(&replica),
      state_(&state),
      level_(std::min(level_for(state.clock.time), state.library.summary.top)),
      is_last_(level_ == state.library.summary.top && state.library.summary.is_complete != 0),
      grows_(level_ == state.library.summary.top && !is_last_ &&
             duration_of(level_ + 1) < replica.setup->end()) {}

double Round::thinning_offset() const {
  return core::doubling::fraction_of(key_for(*replica_, KeyUse::thinning, level_).value);
}

core::Key Round::level_key() const { return key_for(*replica_, KeyUse::level, level_ + 1); }

// If making a level has failed, the spans are already ahead of it and have to wait.
bool Round::has_span() const {
  return !replica_->done() && (is_last_ || level_for(state_->clock.time) == level_);
}

Span Round::span(const LibraryView& levels, const Resolution& resolution) const {
  const double unit = duration_of(level_);
  const double start = state_->clock.time;
  const double end = std::min(replica_->setup->schedule[replica_->progress.sample], start + unit);
  return {start,  end,        unit,
          levels, resolution, key_for(*replica_, KeyUse::span, state_->clock.spans)};
}

bool Round::end_span(const Span& span, std::uint64_t draws, std::size_t passages_left) {
  core::Progress& progress = replica_->progress;
  state_->clock = {span.end, state_->clock.spans + 1};
  progress.events += draws;
  ++progress.step;

  const bool is_at_sample = span.end == replica_->setup->schedule[progress.sample];
  if (!is_passage(*replica_->setup)) return is_at_sample;
  if (is_at_sample || passages_left == 0) progress.done = 1;
  return false;
}

void Round::count_level(const LevelReport& report) {
  replica_->progress.events += report.draws;
  ++replica_->progress.step;
}

void conclude(Replica& replica) {
  const Library::Summary library = std::any_cast<State&>(replica.engine_state).library.summary;
  const core::SpinJob job = replica.setup->spin_job();
  replica.tallies[job.get<core::LibraryTimeScale>().widest_exit()] =
      core::same_bits<std::int64_t>(library.exit_time);
  replica.tallies[job.get<core::LibraryNoise>().imbalance()] =
      core::same_bits<std::int64_t>(library.imbalance);
  replica.engine_state.reset();
}

}  // namespace eastsim::doubling
