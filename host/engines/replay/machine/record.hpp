// One record of a level: a lone up-spin in an empty chain, frame by frame, until the site beyond
// the level's last width has flipped.
#pragma once

#include "engines/replay/machine/machine.hpp"

namespace eastsim::replay {

/// What is fixed while a level is recorded.
struct LevelJob {
  Widths widths;
  double frame;
};

/// How far a record has got. With its stacks, this is all that the next chunk of draws needs.
struct RecordProgress {
  uint64_t frames;  ///< The frames that have begun.
  /// The helpers, summed over the starts of those frames. A helper is an up-spin in the right half
  /// of the widest zone of the level below.
  uint64_t helpers;
  uint32_t hits, entries, spins;
};

/// The caller owns these arrays. Frames and entries count from the record's first.
struct RecordStorage {
  Hit* hits;  ///< One hit for each width.
  Entry* entries;
  uint64_t* spins;
  uint32_t most_entries, most_spins;
};

EASTSIM_INLINE Entry record_sentinel(const LevelJob& job) {
  return far_sentinel(job.widths.at(0) + 1);
}

/// The goal of a machine that makes one record, using the levels below. Its stacks must begin with
/// nothing but record_sentinel().
struct Recording {
  LevelJob job;
  RecordStorage storage;
  RecordProgress progress;

  template <class Machine>
  EASTSIM_INLINE Halt after(Machine& machine, Halt halt) {
    if (ends_chunk(halt)) return halt;
    if (halt == Halt::first_flip) keep_hit(machine);
    if (!has_room(machine.stack_size())) return Halt::no_room;
    if (machine.is_within_span()) return Halt::none;
    if (is_past_last_hit()) {
      // The record goes on until its last helper has died. To stop at the last hit would cut that
      // helper's life short.
      machine.drop_anchors_beyond(job.widths.narrower);
      if (machine.pending() == &machine.sentinel()) return Halt::done;
    }
    begin_frame(machine);
    return Halt::none;
  }

 private:
  [[nodiscard]] EASTSIM_INLINE bool is_past_last_hit() const {
    return progress.hits == job.widths.count;
  }

  /// Whether the storage has room for one more frame and one more hit. Neither can be larger than
  /// the stacks.
  [[nodiscard]] EASTSIM_INLINE bool has_room(uint32_t stack_size) const {
    return smaller(storage.most_entries - progress.entries, storage.most_spins - progress.spins) >=
           stack_size;
  }

  template <class Machine>
  EASTSIM_INLINE void begin_frame(Machine& machine) {
    for (const Entry* anchor = &machine.sentinel(); anchor != machine.pending();) {
      const uint32_t site = (--anchor)->site;
      if (2 * site > job.widths.narrower && site <= job.widths.narrower) ++progress.helpers;
      if (!is_past_last_hit()) storage.spins[progress.spins++] = Tape::spin(progress.frames, site);
    }
    ++progress.frames;
    machine.begin_span(job.frame);
  }

  template <class Machine>
  EASTSIM_INLINE void keep_hit(Machine& machine) {
    const MachineState stacks = machine.state();
    const uint32_t anchors = stacks.pending - 1;
    Entry* kept = storage.entries + progress.entries;
    for (uint32_t i = 0; i < anchors + stacks.to_do; ++i)
      kept[i] = i < anchors ? machine.pending()[i] : machine.to_do()[i - anchors];
    const uint64_t frame = progress.frames - 1;
    storage.hits[progress.hits++] = Hit{frame,
                                        frame,
                                        machine.sentinel().time,
                                        progress.entries,
                                        static_cast<std::uint16_t>(anchors),
                                        static_cast<std::uint16_t>(stacks.to_do)};
    progress.entries += anchors + stacks.to_do;
    machine.watch(is_past_last_hit() ? kFarSite : job.widths.at(progress.hits) + 1);
  }
};

}  // namespace eastsim::replay
