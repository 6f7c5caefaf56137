// What changes as a replica runs. It is the same on every back end, and is all that a checkpoint
// holds.
#pragma once

#include "eastsim/core/base/contracts.hpp"

namespace eastsim::core {

struct Progress {
  uint64_t replica;
  uint64_t step;    ///< The position in the replica's random stream.
  uint64_t events;  ///< The events performed so far.
  double time;
  double time_low;  ///< What rounding has left out of `time`.
  double window;    ///< The index of the next window of the lane or the zone engine.
  uint32_t sample;  ///< The index of the next measurement.
  uint32_t done;

  /// Adds to the time with a compensated sum (Knuth's two-sum), so that steps of 1e-4 still count
  /// at 1e16.
  EASTSIM_INLINE void advance(double span) {
    EASTSIM_EXPECT(span >= 0 || -span < 1e-15 * time);
    const double sum = time + span;
    const double taken = sum - time;
    time_low += (time - (sum - taken)) + (span - taken);
    time = sum;
  }

  [[nodiscard]] EASTSIM_INLINE double until(double moment) const {
    return (moment - time) - time_low;
  }

  [[nodiscard]] EASTSIM_INLINE double after(double span) const { return time + (time_low + span); }
};

/// What a tally is for. A replica stores its tallies grouped by role, in this order.
enum class Role {
  summed,  ///< sum_tallies() gives it a mean and an error bar.
  /// It has an analysis of its own, so asking for it changes neither the engine nor any other error
  /// bar.
  separate,
  spins,  ///< It is a bit plane, which is only stored and exported.
};

struct ReplicaView {
  Progress* progress;
  uint64_t* words;
  int64_t* tallies;
};

/// A group is the set of threads that runs one replica: a warp, or this single thread. All members
/// hold the same scalars, the leader stores them, and loops over memory are shared out by lane.
struct SoleThread {
  static constexpr uint32_t kWidth = 1;
  EASTSIM_INLINE static uint32_t lane() { return 0; }
  EASTSIM_INLINE static bool leader() { return true; }
  EASTSIM_INLINE static void sync() {}
  EASTSIM_INLINE static void add(int64_t* tally, int64_t amount) { *tally += amount; }
  EASTSIM_INLINE static void prefetch(const uint64_t* words, uint32_t count) {
    for (uint32_t i = 0; i < count; i += 8) prefetch_line(words + i);
  }
};

/// Stores a value that all members of the group hold. They all finish reading the old value first,
/// and all see the new one afterwards.
template <class Group, class Value>
EASTSIM_INLINE void store_by_leader(Value* slot, const Value& value) {
  Group::sync();
  if (Group::leader()) *slot = value;
  Group::sync();
}

/// The children of a node of a tree, and the draws in a refill. There is one for each lane of a
/// warp.
inline constexpr uint32_t kFanOut = 32;

EASTSIM_INLINE uint32_t nodes_over(uint32_t children) { return (children + kFanOut - 1) / kFanOut; }

}  // namespace eastsim::core
