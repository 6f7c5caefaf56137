// Each record, chain and passage has random numbers of its own, so no order of work can matter.
#pragma once

#include "engines/replay/library/state.hpp"

namespace eastsim::replay {

enum class KeyUse : std::uint32_t { chain, passage, record };

/// `part` is the level of a record or the distance of a passage, and `index` numbers it within
/// that.
inline core::Key key_for(const Replica& replica, KeyUse use, std::uint32_t part = 0,
                         std::uint32_t index = 0) {
  const std::uint64_t block =
      std::uint64_t{static_cast<std::uint32_t>(use)} << 56 | std::uint64_t{part} << 32 | index;
  return core::key_at(std::get<core::SpinJob>(replica.setup->job).key,
                      core::counter_of(core::Stream::replay_keys, replica.progress.replica, block));
}

/// The key of a record of the level that is being recorded.
inline core::Key record_key(Replica& replica, std::size_t index) {
  return key_for(replica, KeyUse::record,
                 static_cast<std::uint32_t>(State::of(replica).levels.size()),
                 static_cast<std::uint32_t>(index));
}

/// Counts draws as both events and steps. Of two checkpoints, the one with more steps is further
/// on.
inline void count_draws(Replica& replica, std::uint64_t draws) {
  replica.progress.events += draws;
  replica.progress.step += draws;
}

}  // namespace eastsim::replay
