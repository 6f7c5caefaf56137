// What a replay machine works on, and why it halts.
#pragma once

#include "eastsim/core/base/replica.hpp"
#include "eastsim/core/replay/library.hpp"

namespace eastsim::core {

/// Where a sentinel stands that nothing reaches.
inline constexpr uint32_t kFarSite = 1U << 31;

/// A machine pauses after each leg of so many draws, and the next has random numbers of its own.
inline constexpr uint32_t kLegDraws = 1 << 15;

/// Of the leg in which a machine is after so many draws.
EASTSIM_INLINE Counter leg_counter(uint64_t draws) {
  return counter_of(Stream::replay_draws, 0, draws / kLegDraws * kFanOut);
}

/// With the content of its stacks, this is all that a machine needs to go on.
struct MachineState {
  uint64_t draws = 0;
  uint32_t pending = 1;  ///< counts the sentinel
  uint32_t to_do = 0;
  uint32_t settled = 0;  ///< pushes at the bottom, of the anchors whose turn has come in this span
  uint32_t calm = 0;     ///< brief runs that are still to be calm

  friend bool operator==(const MachineState&, const MachineState&) = default;
};

/// Two stacks in one array, which the caller owns. What is to do grows from its start, and the
/// pending anchors from its end, where a sentinel lies that never runs.
struct Stacks {
  Entry* entries;
  uint32_t size;
  MachineState state;
  uint64_t pause_at = ~uint64_t{0};  ///< so many draws, if the leg has not ended before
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
  done,        ///< the errand on which the machine was
};

EASTSIM_INLINE bool ends_leg(Halt halt) { return halt == Halt::paused || halt == Halt::no_room; }

/// The stacks of a hit, on their way to the top of a machine's own.
struct HitCopy {
  const Entry* from;
  Entry* to_pending;
  Entry* to_to_do;
  uint32_t anchors, to_do;
  uint32_t site;  ///< of the anchor that has drawn it

  /// One thread's part.
  EASTSIM_INLINE void carry_out(uint32_t member, uint32_t members) const {
    EASTSIM_NO_UNROLL
    for (uint32_t i = member; i < anchors + to_do; i += members) {
      const Entry entry = from[i];
      *(i < anchors ? to_pending + i : to_to_do + (i - anchors)) = {entry.time, entry.site + site,
                                                                    entry.mark};
    }
  }
};

}  // namespace eastsim::core
