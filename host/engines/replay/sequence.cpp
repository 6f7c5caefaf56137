#include "engines/replay/sequence.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "engines/replay/library/keys.hpp"

namespace eastsim::replay {
namespace {

/// The frame of the next level. It is a power of two times the frame below, and is near the mean
/// exit time below divided by `frames_in_exit`.
double frame_above(double frame, double mean_exit, double frames_in_exit) {
  return std::ldexp(
      frame, std::max(0, std::ilogb(std::numbers::sqrt2 * mean_exit / frames_in_exit / frame)));
}

/// The first span of a passage to this site. It is well within the first exit of the level that the
/// passage starts with.
double first_span(const std::vector<LevelTables>& levels, std::uint32_t site) {
  double span = 1;
  for (const LevelTables& level : levels) {
    if (level.summary.widths.at(0) < site) span = level.summary.frame;
  }
  return span;
}

std::uint32_t targets_of(const Setup& setup) {
  return setup.passage.start_up ? 1 : static_cast<std::uint32_t>(setup.marks.size());
}

/// The passage that follows this one, or nothing after the last.
std::optional<State::PassageCursor> cursor_after(const Setup& setup,
                                                 const State::PassageCursor& cursor) {
  if (cursor.passage + 1 < setup.spin_job().get<core::PassageSamples>().passages)
    return State::PassageCursor{cursor.distance, cursor.passage + 1};
  const std::uint32_t distance = cursor.distance + targets_of(setup);
  if (distance == setup.marks.size()) return std::nullopt;
  return State::PassageCursor{distance, 0};
}

}  // namespace

std::optional<NextLevel> next_level(Replica& replica, const ExactZones& exact_zones,
                                    const Tuning& tuning) {
  const std::vector<LevelTables>& levels = State::of(replica).levels;
  const std::vector<LevelShape> shapes = levels_of(*replica.setup, exact_zones.width());
  if (levels.size() >= shapes.size()) return std::nullopt;
  const LevelTables::Summary below =
      levels.empty() ? LevelTables::Summary{0x1p-20, 1, exact_zones.mean_exit(), {}, 0, 0}
                     : levels.back().summary;
  const LevelShape& shape = shapes[levels.size()];
  return NextLevel{{shape.widths, frame_above(below.frame, below.mean_exit, tuning.frames_in_exit)},
                   shape.records};
}

void add_level(Replica& replica, LevelTables level) {
  replica.tallies[replica.setup->spin_job().get<core::LibraryTimeScale>().widest_exit()] =
      core::same_bits<std::int64_t>(level.summary.mean_exit);
  State::of(replica).records = std::vector<Record>();
  State::of(replica).levels.push_back(std::move(level));
}

PlannedPassage passage_at(Replica& replica, const State::PassageCursor& cursor) {
  const core::SpinJob job = replica.setup->spin_job();
  const auto& samples = job.get<core::PassageSamples>();
  const bool starts_up = replica.setup->passage.start_up;
  const std::uint32_t* marks = job.schedule.marks + cursor.distance;
  const std::uint32_t site = marks[0] + 1;
  return {
      {{marks, targets_of(*replica.setup), job.sites(),
        first_span(State::of(replica).levels, starts_up ? site : job.sites()), replica.setup->end(),
        &replica.tallies[samples.at(cursor.distance, cursor.passage)], samples.passages},
       cursor.progress},
      key_for(replica, KeyUse::passage, starts_up ? site : 0, cursor.passage),
      passage_sentinel(site, starts_up)};
}

void end_passage(Replica& replica) {
  State& state = State::of(replica);
  const std::optional<State::PassageCursor> next = cursor_after(*replica.setup, state.cursor);
  state.chain = {};
  state.cursor = next.value_or(State::PassageCursor{});
  if (!next) replica.progress.done = 1;
}

}  // namespace eastsim::replay
