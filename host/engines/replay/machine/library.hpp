// A library of records, as the replay machine reads it. docs/replay.md has the method.
#pragma once

#include "eastsim/core/zone_tables/tables.hpp"

namespace eastsim::replay {

using namespace core;

/// An item on one of the machine's two stacks. The pending stack holds anchors, and the to-do stack
/// holds runs and pushes.
///
/// | kind   | time                                | mark                                       |
/// |--------|-------------------------------------|--------------------------------------------|
/// | anchor | its lag behind its left neighbour   | how many sites, ending at its own, have    |
/// |        |                                     | never flipped                              |
/// | run    | how long the anchor has left to run | its zone's up-spins, to be pushed first    |
/// | push   | kPush                               | the mark of the anchor that it will become |
struct alignas(16) Entry {
  double time;
  uint32_t site;
  uint32_t mark;
};

inline constexpr double kPush = -1;

/// A snapshot of the machine, taken just after the first flip of the site beyond one width.
struct Hit {
  uint64_t frame;          ///< The frame in which it happened, counted along the level's tape.
  uint64_t frames_before;  ///< The frames of its own record that came before that one.
  double time;             ///< The time within that frame.
  /// Where its stacks begin in Level::entries: the anchors from the left, and then the to-do stack
  /// from the bottom.
  uint32_t first_entry;
  std::uint16_t anchors, to_do;
};

/// The widths that a level serves. There are `count` of them, 2^step_bits apart, and all are larger
/// than `narrower`, the widest of the level below.
struct Widths {
  uint32_t narrower, step_bits, count;

  [[nodiscard]] EASTSIM_INLINE uint32_t at(uint32_t index) const {
    return narrower + ((index + 1) << step_bits);
  }
  [[nodiscard]] EASTSIM_INLINE uint32_t widest() const { return at(count - 1); }
  /// The index of the largest width that is at most `room`. It needs room >= at(0).
  [[nodiscard]] EASTSIM_INLINE uint32_t widest_within(uint32_t room) const {
    return smaller((room - narrower) >> step_bits, count) - 1;
  }
};

/// The frames of a level's records, end to end. Nearly all are empty, so only up-spins are kept.
struct Tape {
  static constexpr uint32_t kSiteBits = 22;

  EASTSIM_INLINE static uint64_t spin(uint64_t frame, uint32_t site) {
    return frame << kSiteBits | site;
  }
  EASTSIM_INLINE static uint64_t frame_of(uint64_t spin) { return spin >> kSiteBits; }
  EASTSIM_INLINE static uint32_t site_of(uint64_t spin) {
    return static_cast<uint32_t>(spin) & ((1U << kSiteBits) - 1);
  }

  /// An index over 32 buckets of 2^bucket_bits frames each. It is small enough to stay in cache.
  struct alignas(8) Block {
    uint32_t occupied;  ///< One bit for each bucket that has any up-spin.
    uint32_t first_spin;
  };

  /// The up-spins, ordered by frame and rightmost first. The last belongs to a frame beyond the
  /// end.
  const uint64_t* spins;
  const Block* blocks;
  uint32_t bucket_bits;

  /// The first up-spin of a frame, or null if the frame is empty.
  [[nodiscard]] EASTSIM_INLINE const uint64_t* find(uint64_t frame) const {
    const uint64_t bucket = frame >> bucket_bits;
    const Block block = blocks[bucket / 32];
    if ((block.occupied >> bucket % 32 & 1) == 0) return nullptr;
    const uint64_t* first = spins + block.first_spin;
    while (frame_of(*first) < frame) ++first;
    return frame_of(*first) == frame ? first : nullptr;
  }
};

struct Level {
  double frame;
  Widths widths;
  uint32_t records;
  /// `cells` and `hits` both have one row of `records` items for each width. The cells are an alias
  /// table, which draws a hit in proportion to the number of frames that lead up to it.
  const uint64_t* cells;
  const Hit* hits;
  const Entry* entries;
  Tape tape;
};

/// Half of all runs are brief: a spin has room for the widest exact zone, and is killed soon.
/// Nearly always such a run is calm, which means that it leaves no trace. It is not calm if its
/// zone exits early, or is restless, that is, not all down at the end. Both are rare, and their
/// chances do not depend on the length of the run. So one geometric variate counts off the calm
/// runs, with no draw for each.
struct BriefRuns {
  double longest;
  double calm_per_bit;  ///< -1 / log2 of the chance that a brief run is calm.
  /// A run that is not calm is restless if a random word is at most this. Otherwise it exits early.
  uint64_t restless;
  const uint64_t* early_cells;  ///< The alias table over the early rows of the zone's table.
  uint32_t early_rows;

  /// Draws the number of calm runs that come next, which is geometric.
  [[nodiscard]] EASTSIM_INLINE uint32_t draw_calm(uint64_t word) const {
    const double uniform = (static_cast<double>(static_cast<int64_t>(word >> 12)) + 0.5) * 0x1p-52;
    return static_cast<uint32_t>(-binary_logarithm(uniform) * calm_per_bit);
  }
};

/// Each level is twice as wide as the one before it.
struct Library {
  ZoneTables zones;
  BriefRuns brief;
  const Level* levels;
  uint32_t level_count;
  uint32_t room;  ///< The free entries that the stacks need, so that any one step fits.
};

}  // namespace eastsim::replay
