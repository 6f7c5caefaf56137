// Each record, chain and passage has random numbers of its own, so no order of work can matter.
#pragma once

#include "setup/setup.hpp"

namespace eastsim::replay {

enum class Use : std::uint32_t { chain, passage, record };

/// `part` is a record's level, or a passage's distance.
inline core::Key key_for(const Replica& replica, Use use, std::uint32_t part = 0,
                         std::uint32_t index = 0) {
  const std::uint64_t block =
      std::uint64_t{static_cast<std::uint32_t>(use)} << 56 | std::uint64_t{part} << 32 | index;
  const core::RandomBlock x =
      core::philox(std::get<core::ChainJob>(replica.setup->job).key,
                   core::counter_of(core::Stream::replay_keys, replica.progress.replica, block));
  return {std::uint64_t{x.b} << 32 | x.a};
}

/// Draws are its events. Of two checkpoints, the one with more of them is further on.
inline void count_draws(Replica& replica, std::uint64_t draws) {
  replica.progress.events += draws;
  replica.progress.step += draws;
}

}  // namespace eastsim::replay
