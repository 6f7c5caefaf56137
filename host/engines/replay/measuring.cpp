#include "engines/replay/measuring.hpp"

#include "engines/replay/kernel.hpp"
#include "engines/replay/library/keys.hpp"
#include "engines/replay/sequence.hpp"

namespace eastsim::replay {

void sample_region(Replica& replica, const Library& library, const Tuning& tuning,
                   const TimeSlice& slice) {
  const Setup& setup = *replica.setup;
  const MeasuredRegion region(setup, tuning.lead_in * lead_in(setup));
  OwnedStacks& chain = State::of(replica).chain;
  if (chain.entries.empty()) chain = {region.first_anchors(replica), tuning.stack_size};
  const core::Key key = key_for(replica, KeyUse::chain);
  do {
    const Chunk chunk = span_chunk(library, key, region.next_span(replica), chain);
    count_draws(replica, chunk.draws);
    if (!chunk.is_done) continue;
    region.take_sample(chain.pending(), replica);
    ++replica.progress.step;
  } while (!replica.done() && !slice.over());
}

void time_passages(Replica& replica, const Library& library, const Tuning& tuning,
                   const TimeSlice& slice) {
  State& state = State::of(replica);
  do {
    PlannedPassage passage = passage_at(replica, state.cursor);
    if (state.chain.entries.empty()) state.chain = {{passage.sentinel}, tuning.stack_size};
    const Chunk chunk = passage_chunk(library, passage.key, passage.goal, state.chain);
    state.cursor.progress = passage.goal.progress;
    count_draws(replica, chunk.draws);
    if (chunk.is_done) end_passage(replica);
  } while (!replica.done() && !slice.over());
}

}  // namespace eastsim::replay
