#include "engines/doubling/state.hpp"

#include "engines/state_image.hpp"

namespace eastsim::doubling {

static_assert(sizeof(Record) == 24 && sizeof(Step) == 8 && sizeof(Library::Summary) == 32 &&
                  sizeof(State::Clock) == 16 && sizeof(Passages::Unfinished) == 12,
              "a checkpoint is an image of these, so this would be a new engine version");

const StateFormat kStateFormat{save_image<State>, load_image<State>};

}  // namespace eastsim::doubling
