// A library of records, as the replay machine reads it. docs/replay.md has the method.
#pragma once

#include "eastsim/core/zone_tables/tables.hpp"

namespace eastsim::replay {

using namespace core;

/// An item of either of the machine's stacks.
///
/// | kind   | time                               | mark                                      |
/// |--------|------------------------------------|-------------------------------------------|
/// | anchor | its lag behind the one on its left | sites up to its own that have not flipped |
/// | run    | that the anchor has still to run   | its zone's spins, which are pushed first  |
/// | push   | kPush                              | as for the anchor that it becomes         |
struct alignas(16) Entry {
  double time;
  uint32_t site;
  uint32_t mark;
};

inline constexpr double kPush = -1;

/// The machine just after the site beyond a width first flipped.
struct Hit {
  uint64_t frame;          ///< on the level's tape
  uint64_t frames_before;  ///< in its record
  double time;             ///< within the frame
  uint32_t first_entry;    ///< its anchors, leftmost first, and then what is to do, bottom first
  std::uint16_t anchors, to_do;
};

/// The widths that a level serves: `count` of them, 2^step_bits apart, above `narrower`.
struct Widths {
  uint32_t narrower, step_bits, count;

  [[nodiscard]] EASTSIM_INLINE uint32_t at(uint32_t index) const {
    return narrower + ((index + 1) << step_bits);
  }
  [[nodiscard]] EASTSIM_INLINE uint32_t widest() const { return at(count - 1); }
  /// For room >= at(0).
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

  /// Of 32 buckets, each of 2^bucket_bits frames. The index is small enough to stay in cache.
  struct alignas(8) Block {
    uint32_t occupied;  ///< a bit for each bucket
    uint32_t first_spin;
  };

  const uint64_t* spins;  ///< by frame, rightmost first; one of a later frame ends them
  const Block* blocks;
  uint32_t bucket_bits;

  /// Its first spin, or null if it is empty.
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
  /// These two have a row of `records` for each width. The cells draw a hit by its frames.
  const uint64_t* cells;
  const Hit* hits;
  const Entry* entries;
  Tape tape;
};

/// Half of all runs are those of a spin that is soon killed, has free room for the widest exact
/// zone, and leaves no trace. Such a brief run is calm unless its row is an early one or its zone
/// is restless. The two are rare and independent of its time, so calm runs are counted off undrawn.
struct BriefRuns {
  double longest;
  double calm_per_bit;  ///< -1 / log2 of the chance of a calm one
  uint64_t restless;    ///< a word up to this makes one that is not calm restless, and else early
  const uint64_t* early_cells;  ///< over the first rows
  uint32_t early_rows;

  /// Geometric: how many calm ones come next.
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
  uint32_t room;  ///< on the stacks, in which any one step fits
};

}  // namespace eastsim::replay
