#include "cpu/replay/driver.hpp"

#include "cpu/replay/measuring.hpp"
#include "cpu/replay/recording.hpp"

namespace eastsim::cpu {

void ReplayDriver::advance(std::span<Replica* const> replicas, const Slice& slice) {
  for (Replica* replica : replicas) {
    const Setup& setup = *replica->setup;
    const zones::Recipe recipe = replay::Basis::recipe_of(setup);
    if (!basis_ || basis_->recipe() != recipe) basis_.emplace(recipe, slice.building);
    if (!record_library(*replica, *basis_, tuning_, slice)) return;
    std::vector<core::Level> views;
    const core::Library library = basis_->under(replay::State::of(*replica).levels, views);
    if (setup.chain().stop == core::Stop::at_passage) {
      time_passages(*replica, library, tuning_, slice);
    } else {
      sample_stretch(*replica, library, tuning_, slice);
    }
    if (replica->done()) replica->own.reset();
    if (slice.over()) return;
  }
}

}  // namespace eastsim::cpu
