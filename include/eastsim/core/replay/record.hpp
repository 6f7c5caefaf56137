// One record of a level: a lone up-spin in an empty chain, frame by frame, until the site beyond
// the level's last width has flipped.
#pragma once

#include "eastsim/core/replay/machine.hpp"

namespace eastsim::core {

/// What is fixed while a level is recorded.
struct LevelJob {
  Library below;
  Widths widths;
  double frame;
};

/// What a record has come to. With its stacks, it is all that a later leg needs.
struct RecordProgress {
  uint64_t frames;   ///< that have begun
  uint64_t helpers;  ///< up-spins on the right half of the level below, summed over their starts
  uint32_t hits, entries, spins;
};

/// The caller owns these arrays. Frames and entries count from the record's first.
struct RecordStorage {
  Hit* hits;  ///< one for each width
  Entry* entries;
  uint64_t* spins;
  uint32_t most_entries, most_spins;
};

/// After no_room, the caller makes more and goes on. That changes no result.
enum class LegEnd { done, paused, no_room };

template <class Group>
class RecordLeg {
 public:
  /// The first leg takes stacks that hold only a sentinel, which watches the site after at(0).
  EASTSIM_INLINE RecordLeg(const LevelJob& job, Key key, const RecordProgress& progress,
                           const Stacks& stacks, const RecordStorage& storage)
      : machine_(job.below, stacks, key),
        job_(job),
        storage_(storage),
        stack_size_(stacks.size),
        progress_(progress) {}

  EASTSIM_INLINE LegEnd run() {
    for (;;) {
      if (!has_room()) return LegEnd::no_room;
      if (!machine_.is_within_span()) {
        if (is_past_last_hit()) {
          // To stop at the last hit would leave out the rest of its helper's life.
          machine_.drop_anchors_beyond(job_.widths.narrower);
          if (machine_.pending() == &machine_.sentinel()) return LegEnd::done;
        }
        begin_frame();
      }
      const Halt halt = machine_.run();
      if (halt == Halt::leg_over) return LegEnd::paused;
      if (halt == Halt::no_room) return LegEnd::no_room;
      if (halt == Halt::first_flip) keep_hit();
    }
  }

  [[nodiscard]] EASTSIM_INLINE MachineState state() const { return machine_.state(); }
  [[nodiscard]] EASTSIM_INLINE RecordProgress progress() const { return progress_; }

 private:
  [[nodiscard]] EASTSIM_INLINE bool is_past_last_hit() const {
    return progress_.hits == job_.widths.count;
  }

  /// For a frame and a hit, neither of which is larger than the stacks.
  [[nodiscard]] EASTSIM_INLINE bool has_room() const {
    return smaller(storage_.most_entries - progress_.entries,
                   storage_.most_spins - progress_.spins) >= stack_size_;
  }

  EASTSIM_INLINE void begin_frame() {
    for (const Entry* anchor = &machine_.sentinel(); anchor != machine_.pending();) {
      const uint32_t site = (--anchor)->site;
      if (2 * site > job_.widths.narrower && site <= job_.widths.narrower) ++progress_.helpers;
      if (is_past_last_hit()) continue;
      store_for<Group>(storage_.spins + progress_.spins++, Tape::spin(progress_.frames, site));
    }
    ++progress_.frames;
    machine_.begin_span(job_.frame);
  }

  EASTSIM_INLINE void keep_hit() {
    const MachineState stacks = machine_.state();
    const uint32_t anchors = stacks.pending - 1;
    Entry* kept = storage_.entries + progress_.entries;
    for (uint32_t i = Group::lane(); i < anchors + stacks.to_do; i += Group::kWidth)
      kept[i] = i < anchors ? machine_.pending()[i] : machine_.to_do()[i - anchors];
    const uint64_t frame = progress_.frames - 1;
    store_for<Group>(
        storage_.hits + progress_.hits++,
        Hit{frame, frame, machine_.sentinel().time, progress_.entries,
            static_cast<std::uint16_t>(anchors), static_cast<std::uint16_t>(stacks.to_do)});
    progress_.entries += anchors + stacks.to_do;
    machine_.watch(is_past_last_hit() ? kFarSite : job_.widths.at(progress_.hits) + 1);
  }

  ReplayMachine<Group> machine_;
  LevelJob job_;
  RecordStorage storage_;
  uint32_t stack_size_;
  RecordProgress progress_;
};

}  // namespace eastsim::core
