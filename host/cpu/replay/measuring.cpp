#include "cpu/replay/measuring.hpp"

#include "cpu/replay/kernel.hpp"
#include "replay/course.hpp"
#include "replay/keys.hpp"

namespace eastsim::cpu {

void take_sample(const replay::Stretch& stretch, Replica& replica) {
  sample_planes(stretch.show(replay::State::of(replica).chain.pending(), replica), replica.view());
  ++replica.progress.step;
}

void sample_stretch(Replica& replica, const core::Library& library, const replay::Tuning& tuning,
                    const Slice& slice) {
  const Setup& setup = *replica.setup;
  const replay::Stretch stretch(setup, tuning.lead_in * replay::lead_in(setup));
  replay::OwnedStacks& chain = replay::State::of(replica).chain;
  if (chain.entries.empty()) chain = {stretch.first_anchors(replica), tuning.stack_size};
  const core::Key key = replay::key_for(replica, replay::Use::chain);
  do {
    const Leg leg = span_leg(library, key, stretch.next_span(replica), chain);
    replay::count_draws(replica, leg.draws);
    if (leg.is_done) take_sample(stretch, replica);
  } while (!replica.done() && !slice.over());
}

void time_passages(Replica& replica, const core::Library& library, const replay::Tuning& tuning,
                   const Slice& slice) {
  replay::State& state = replay::State::of(replica);
  do {
    replay::PlannedPassage passage = replay::passage_at(replica, state.timing);
    if (state.chain.entries.empty()) state.chain = {{passage.sentinel}, tuning.stack_size};
    const Leg leg = passage_leg(library, passage.key, passage.errand, state.chain);
    state.timing.progress = passage.errand.progress;
    replay::count_draws(replica, leg.draws);
    if (leg.is_done) replay::end_passage(replica);
  } while (!replica.done() && !slice.over());
}

}  // namespace eastsim::cpu
