#include "replay/course.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "replay/keys.hpp"

namespace eastsim::replay {
namespace {

/// Near the mean exit time below, over `frames_in_exit`; and a power of two times the frame below.
double frame_above(double frame, double mean_exit, double frames_in_exit) {
  return std::ldexp(
      frame, std::max(0, std::ilogb(std::numbers::sqrt2 * mean_exit / frames_in_exit / frame)));
}

/// Well within the first exit of the level that a passage to this site starts with.
double first_span(const std::vector<LevelTables>& levels, std::uint32_t site) {
  double span = 1;
  for (const LevelTables& level : levels) {
    if (level.facts.widths.at(0) < site) span = level.facts.frame;
  }
  return span;
}

std::uint32_t targets_of(const Setup& setup) {
  return times_down_flips(setup) ? 1 : static_cast<std::uint32_t>(setup.marks.size());
}

}  // namespace

std::optional<NextLevel> next_level(Replica& replica, const Basis& basis, const Tuning& tuning) {
  const std::vector<LevelTables>& levels = State::of(replica).levels;
  const std::vector<LevelShape> shapes = levels_of(*replica.setup, basis.width());
  if (levels.size() >= shapes.size()) return std::nullopt;
  const LevelTables::Facts below = levels.empty()
                                       ? LevelTables::Facts{0x1p-20, 1, basis.mean_exit(), {}, 0, 0}
                                       : levels.back().facts;
  const LevelShape& shape = shapes[levels.size()];
  return NextLevel{{shape.widths, frame_above(below.frame, below.mean_exit, tuning.frames_in_exit)},
                   shape.records};
}

void add_level(Replica& replica, LevelTables level) {
  replica.tallies[replica.setup->chain().get<core::LibraryFacts>().widest_exit()] =
      core::same_bits<std::int64_t>(level.facts.mean_exit);
  State::of(replica).records = std::vector<Record>();
  State::of(replica).levels.push_back(std::move(level));
}

PlannedPassage passage_at(Replica& replica, const State::Timing& timing) {
  const core::ChainJob job = replica.setup->chain();
  const auto& facts = job.get<core::LibraryFacts>();
  const bool starts_up = times_down_flips(*replica.setup);
  const std::uint32_t* marks = job.schedule.marks + timing.distance;
  const std::uint32_t site = marks[0] + 1;
  return {
      {{marks, targets_of(*replica.setup), job.sites(),
        first_span(State::of(replica).levels, starts_up ? site : job.sites()), replica.setup->end(),
        &replica.tallies[facts.passage(timing.distance, timing.passage)], facts.passages},
       timing.progress},
      key_for(replica, Use::passage, starts_up ? site : 0, timing.passage),
      core::passage_sentinel(site, starts_up)};
}

std::optional<State::Timing> timing_after(const Setup& setup, const State::Timing& timing) {
  if (timing.passage + 1 < setup.chain().get<core::LibraryFacts>().passages)
    return State::Timing{timing.distance, timing.passage + 1};
  const std::uint32_t distance = timing.distance + targets_of(setup);
  if (distance == setup.marks.size()) return std::nullopt;
  return State::Timing{distance, 0};
}

void end_passage(Replica& replica) {
  State& state = State::of(replica);
  const std::optional<State::Timing> next = timing_after(*replica.setup, state.timing);
  state.chain = {};
  state.timing = next.value_or(State::Timing{});
  if (!next) replica.progress.done = 1;
}

}  // namespace eastsim::replay
