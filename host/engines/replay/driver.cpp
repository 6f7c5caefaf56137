#include "engines/replay/driver.hpp"

#include "engines/replay/measuring.hpp"
#include "engines/replay/recording.hpp"

namespace eastsim::replay {

void ReplayDriver::advance(std::span<Replica* const> replicas, const TimeSlice& slice) {
  for (Replica* replica : replicas) {
    const Setup& setup = *replica->setup;
    const zones::TableParameters parameters = ExactZones::parameters_of(setup);
    if (!exact_zones_ || exact_zones_->parameters() != parameters)
      exact_zones_.emplace(parameters, slice.building);
    if (!record_library(*replica, *exact_zones_, tuning_, slice)) return;
    std::vector<Level> views;
    const Library library = exact_zones_->library_with(State::of(*replica).levels, views);
    if (setup.spin_job().stop == core::Stop::at_passage) {
      time_passages(*replica, library, tuning_, slice);
    } else {
      sample_region(*replica, library, tuning_, slice);
    }
    if (replica->done()) replica->engine_state.reset();
    if (slice.over()) return;
  }
}

}  // namespace eastsim::replay
