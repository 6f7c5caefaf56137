// What a replay machine works on, and why it halts.
#pragma once

#include "eastsim/core/base/replica.hpp"
#include "engines/replay/machine/library.hpp"

namespace eastsim::replay {

/// The site of a sentinel that no zone can reach.
inline constexpr uint32_t kFarSite = 1U << 31;

/// A machine pauses after each chunk of so many draws, and the next has random numbers of its own.
inline constexpr uint32_t kChunkDraws = 1 << 15;

/// The random counter of the chunk that a machine has reached after this many draws.
EASTSIM_INLINE Counter chunk_counter(uint64_t draws) {
  return counter_of(Stream::replay_draws, 0, draws / kChunkDraws * kFanOut);
}

/// Everything that a machine needs to go on, apart from the content of its stacks.
struct MachineState {
  uint64_t draws = 0;
  uint32_t pending = 1;  ///< The entries of the pending stack, including the sentinel.
  uint32_t to_do = 0;
  /// The pushes at the bottom of the to-do stack: one for each anchor whose turn has come in this
  /// span.
  uint32_t settled = 0;
  uint32_t calm = 0;  ///< How many of the next brief runs are calm.
};

/// The two stacks of a machine, in one array that the caller owns. machine.hpp has a diagram.
struct Stacks {
  Entry* entries;
  uint32_t size;
  MachineState state;
};

/// A sentinel that watches a site. The first flip of that site halts the machine, and no zone hides
/// that site or any beyond it.
EASTSIM_INLINE Entry far_sentinel(uint32_t watched) {
  return {0, kFarSite, kFarSite + 1 - watched};
}

enum class Halt : uint32_t {
  none,
  span_over,   ///< The span has ended, and the pending anchors are the configuration at its end.
  first_flip,  ///< The site that the sentinel watches has flipped for the first time.
  end_killed,  ///< The sentinel was a real up-spin, and has flipped down.
  paused,      ///< A chunk of draws is used up.
  no_room,  ///< The stacks are full. With larger ones the machine goes on, and no result changes.
  done,     ///< The goal that the machine was run for is complete.
};

EASTSIM_INLINE bool ends_chunk(Halt halt) { return halt == Halt::paused || halt == Halt::no_room; }

}  // namespace eastsim::replay
