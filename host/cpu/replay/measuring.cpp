#include "cpu/replay/measuring.hpp"

#include "cpu/replay/kernel.hpp"
#include "replay/keys.hpp"
#include "replay/stretch.hpp"

namespace eastsim::cpu {
namespace {

/// Well within the first exit of the level that a passage to this site starts with.
double first_span(const core::Library& library, std::uint32_t site) {
  double span = 1;
  for (const core::Level& level : std::span(library.levels, library.level_count)) {
    if (level.widths.at(0) < site) span = level.frame;
  }
  return span;
}

}  // namespace

void sample_stretch(Replica& replica, const core::Library& library, const replay::Tuning& tuning,
                    const Slice& slice) {
  const Setup& setup = *replica.setup;
  const replay::Stretch stretch(setup, tuning.lead_in * replay::lead_in(setup));
  replay::OwnedStacks& chain = replay::State::of(replica).chain;
  if (chain.entries.empty()) chain = {stretch.first_anchors(replica), tuning.stack_size};
  const core::Key key = replay::key_for(replica, replay::Use::chain);
  do {
    const double span = replica.progress.until(setup.schedule[replica.progress.sample]);
    const std::uint64_t before = chain.state.draws;
    const core::Halt halt = span_leg(library, key, {span, stretch.last_site()}, chain);
    replay::count_draws(replica, chain.state.draws - before);
    if (halt != core::Halt::span_over) continue;
    sample_planes(stretch.show(chain.pending(), replica), replica.view());
    ++replica.progress.step;
  } while (!replica.done() && !slice.over());
}

void time_passages(Replica& replica, const core::Library& library, const replay::Tuning& tuning,
                   const Slice& slice) {
  const core::ChainJob job = replica.setup->chain();
  const auto& facts = job.get<core::LibraryFacts>();
  const bool starts_up = replay::times_down_flips(*replica.setup);
  replay::OwnedStacks& chain = replay::State::of(replica).chain;
  replay::State::Timing& timing = replay::State::of(replica).timing;
  do {
    const std::uint32_t* marks = job.schedule.marks + timing.distance;
    const std::uint32_t site = marks[0] + 1;
    if (chain.entries.empty())
      chain = {{core::passage_sentinel(site, starts_up)}, tuning.stack_size};
    const core::PassageJob passage{marks,
                                   starts_up ? 1 : facts.distances,
                                   job.sites(),
                                   first_span(library, starts_up ? site : job.sites()),
                                   replica.setup->end(),
                                   &replica.tallies[facts.passage(timing.distance, timing.passage)],
                                   facts.passages};
    const core::Key key =
        replay::key_for(replica, replay::Use::passage, starts_up ? site : 0, timing.passage);
    const std::uint64_t before = chain.state.draws;
    const core::Halt halt = passage_leg(library, key, passage, timing.progress, chain);
    replay::count_draws(replica, chain.state.draws - before);
    if (halt == core::Halt::leg_over) continue;
    chain.entries.clear();
    timing = {timing.distance, timing.passage + 1};
    if (timing.passage < facts.passages) continue;
    timing = {timing.distance + passage.targets, 0};
    if (timing.distance == facts.distances) replica.progress.done = 1;
  } while (!replica.done() && !slice.over());
}

}  // namespace eastsim::cpu
