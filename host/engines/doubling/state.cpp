#include "engines/doubling/state.hpp"

#include <algorithm>

#include "engines/state_image.hpp"

namespace eastsim::doubling {

static_assert(sizeof(Record) == 24 && sizeof(Step) == 8 && sizeof(Library::Summary) == 32 &&
                  sizeof(State::Clock) == 16 && sizeof(Passage) == 16,
              "a checkpoint is an image of these, so this would be a new engine version");

bool same_states(const State& a, const State& b) {
  return a.clock == b.clock && a.library.summary == b.library.summary &&
         std::ranges::equal(a.library.levels, b.library.levels, same_records) &&
         Chain::members(a.chain) == Chain::members(b.chain) &&
         Passages::members(a.passages) == Passages::members(b.passages);
}

const StateFormat kStateFormat{save_image<State>, load_image<State>};

}  // namespace eastsim::doubling
