#include "engines/doubling/driver.hpp"

#include "engines/doubling/course.hpp"
#include "engines/doubling/work.hpp"
#include "platform/shared_loop.hpp"

namespace eastsim::doubling {

void DoublingDriver::run_round(Replica& replica, const Recipe& recipe, const TimeSlice& slice) {
  const Setup& setup = *replica.setup;
  auto& state = std::any_cast<State&>(replica.engine_state);
  Library& library = state.library;
  Round round(replica, state);
  library.retire_below(round.level(), recipe, round.thinning_offset(), maker_);
  const std::vector<LevelView> views =
      views_of(library.levels, library.summary.place_of(round.level()));
  const LibraryView levels{views.data(), static_cast<std::uint32_t>(views.size())};

  const auto run_spans = [&] {
    for (bool is_first = true; round.has_span() && (is_first || !slice.over()); is_first = false) {
      const Span span = round.span(levels, resolution_);
      const std::uint64_t draws = is_passage(setup) ? state.passages.advance(span, replica)
                                                    : state.chain.advance(span, extent_of(setup));
      if (round.end_span(span, draws, state.passages.unfinished.size()))
        state.chain.take_sample(replica);
    }
  };
  if (!round.grows()) return run_spans();

  const core::Key key = round.level_key();
  share_loop(2, slice.threads, [&](std::size_t part) {
    part == 0 ? run_spans() : maker_.make_next(recipe, levels, key, slice.threads);
  });
  library.add(maker_, recipe);
  round.count_level(maker_.report());
}

void DoublingDriver::advance(std::span<Replica* const> replicas, const TimeSlice& slice) {
  for (Replica* replica : replicas) {
    const Recipe recipe = recipe_of(*replica->setup, resolution_);
    if (!replica->engine_state.has_value())
      replica->engine_state = start_state(*replica, recipe, maker_);
    do {
      run_round(*replica, recipe, slice);
    } while (!replica->done() && !slice.over());
    if (replica->done()) conclude(*replica);
    if (slice.over()) return;
  }
}

bool DoublingDriver::reproduces(Replica before, const Replica& after, std::uint32_t /*budget*/) {
  catch_up(before, after.progress);
  if (!same_bits(before, after)) return false;
  return before.done() || same_states(std::any_cast<const State&>(before.engine_state),
                                      std::any_cast<const State&>(after.engine_state));
}

}  // namespace eastsim::doubling
