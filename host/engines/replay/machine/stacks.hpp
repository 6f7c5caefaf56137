// What a replay machine works on, and why it halts.
#pragma once

#include "eastsim/core/base/replica.hpp"
#include "engines/replay/machine/library.hpp"

namespace eastsim::replay {

/// Where a sentinel stands that nothing reaches.
inline constexpr uint32_t kFarSite = 1U << 31;

/// A machine pauses after each chunk of so many draws, and the next has random numbers of its own.
inline constexpr uint32_t kChunkDraws = 1 << 15;

/// Of the chunk in which a machine is after so many draws.
EASTSIM_INLINE Counter chunk_counter(uint64_t draws) {
  return counter_of(Stream::replay_draws, 0, draws / kChunkDraws * kFanOut);
}

/// With the content of its stacks, this is all that a machine needs to go on.
struct MachineState {
  uint64_t draws = 0;
  uint32_t pending = 1;  ///< counts the sentinel
  uint32_t to_do = 0;
  uint32_t settled = 0;  ///< pushes at the bottom, of the anchors whose turn has come in this span
  uint32_t calm = 0;     ///< brief runs that are still to be calm
};

/// Two stacks in one array, which the caller owns. What is to do grows from its start, and the
/// pending anchors from its end, where a sentinel lies that never runs.
struct Stacks {
  Entry* entries;
  uint32_t size;
  MachineState state;
};

/// The first flip of the watched site halts a machine, and no zone hides it or any beyond it.
EASTSIM_INLINE Entry far_sentinel(uint32_t watched) {
  return {0, kFarSite, kFarSite + 1 - watched};
}

enum class Halt : uint32_t {
  none,
  span_over,   ///< the pending anchors are the configuration at its end
  first_flip,  ///< of the first site that the sentinel marks
  end_killed,  ///< the sentinel, which had to be within reach
  paused,      ///< just before a draw
  no_room,     ///< with more it goes on, and no result changes
  done,        ///< the goal on which the machine was
};

EASTSIM_INLINE bool ends_chunk(Halt halt) { return halt == Halt::paused || halt == Halt::no_room; }

}  // namespace eastsim::replay
