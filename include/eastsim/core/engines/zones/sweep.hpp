// The zone engine's step: takes a stretch of chain through a window of time, from left to right.
//
// Nothing depends on what lies to its right, so exits need no queue. An anchor runs zone after zone
// until its deadline, which is the end of the window or the moment at which it is killed. To kill
// the next anchor it waits on a stack, while that one catches up with it.
#pragma once

#include "eastsim/core/base/bit_plane.hpp"
#include "eastsim/core/zone_tables/draws.hpp"

namespace eastsim::core {

/// A time since the start of the window, as the sum of two doubles: steps of 1e-4 count at 1e24.
struct Moment {
  double high, low;

  /// What rounding drops is kept, unless the span is the larger part, and so is only rounded.
  [[nodiscard]] EASTSIM_INLINE Moment after(double span) const {
    const double sum = high + span;
    return {sum, low + (span - (sum - high))};
  }
  [[nodiscard]] EASTSIM_INLINE double since(const Moment& other) const {
    return (high - other.high) + (low - other.low);
  }
};

/// An anchor that is behind, with the start of its zone; or one that waits to kill, with the moment
/// of the kill and its zone's configuration then.
struct Anchor {
  Moment time;
  uint32_t place;
  uint32_t zone;
};

/// Places count from the head, an up-spin at place 0 that is taken to outlast the window.
struct SweepInput {
  Key key;
  uint64_t replica, window;
  double span;
  const uint64_t* up;  ///< with a bit set at `end`, and nothing read beyond
  uint64_t* flipped;   ///< changes as the sweep goes; one more word may be read after it
  uint32_t end;        ///< the anchor there never runs, and to kill it stops the sweep
  Anchor* stack;
  uint32_t stack_size;
};

/// A zone that has come to an end, by its exit or by its deadline.
struct PastZone {
  uint32_t place;
  const ZoneType& type;
  Moment start, end;
};

enum class SweepEnd { reached_end, stopped, stack_full, paused };

/// With its stack and its planes, this is all that a sweep needs to go on.
struct PausedSweep {
  Moment start;
  uint64_t draws;  ///< zero unless it has paused
  uint64_t exits;
  uint32_t place, waiting, behind;
  std::array<DrawGenerator, kFanOut> generators;
};

/// A GPU has to bound its launches, and a window of a long chain would take it seconds.
struct SweepBudget {
  PausedSweep* paused;
  uint32_t draws;  ///< a multiple of kFanOut
};

struct NoBudget {};

/// The `Observer` has these functions, which the whole group calls:
///
///     zone_ended(PastZone)                for every zone but the two below
///     zone_survived(PastZone)             for one that lasts to the end of the window
///     end_killed(place, zone, Moment)     for the one that kills the anchor at the end
///     first_flip(place, Moment)           true to stop the sweep
template <class Group, class Observer>
class ZoneSweep {
 public:
  EASTSIM_INLINE ZoneSweep(const ZoneTables& tables, const SweepInput& input, Observer& observer)
      : draws_(input.key, counter_of(Stream::zones, input.replica, input.window * kFanOut)),
        tables_(tables),
        input_(input),
        observer_(observer),
        waiting_(input.stack),
        behind_(input.stack + input.stack_size) {}

  [[nodiscard]] EASTSIM_INLINE uint64_t exits() const { return exits_; }

  /// Anchors that wait fill the stack from the bottom, and those behind from the top.
  template <class Budget>
  EASTSIM_INLINE SweepEnd run(const Budget& budget) {
    uint32_t place = 0;
    Moment start{0, 0};
    if (!resume(budget, place, start)) {
      store_by_leader<Group>(waiting_, {{input_.span, 0}, 0, 0});
      push_untouched_after(0);
    }
    const uint32_t last_draw = last_draw_of(budget);
    while (behind_ - waiting_ > kMostPushed) {
      if (pauses(budget, last_draw, place, start)) return SweepEnd::paused;
      EASTSIM_ASSERT(place < behind_->place && behind_->place <= input_.end);
      EASTSIM_ASSERT(waiting_ == input_.stack || waiting_->place < place);
      const uint32_t flipped = flipped_after(place);
      const ZoneType& type = tables_.type_for(behind_->place - place - 1, flipped);
      const ZoneDraw draw = draws_.next();
      const uint32_t row = type.draw_row(draw.row);
      const double lifetime = type.row_times[row] * draw.spread;
      const Moment deadline = waiting_->time;
      const double age = deadline.since(start);
      if (lifetime < age) {
        const PastZone zone{place, type, start, start.after(lifetime)};
        const uint32_t exit = type.draw_exit(row, draw.outcome);
        ++exits_;
        if (flipped == type.width && exit >> type.width != 0) [[unlikely]] {
          if (flip_first(place + type.width + 1, zone.end)) return SweepEnd::stopped;
        }
        if ((exit & kKill) == 0) {
          start = leave_basin(zone, exit);
          continue;
        }
        if (!wait_to_kill(zone, exit & ~kKill)) return SweepEnd::stopped;
      } else if (waiting_ != input_.stack) {
        place = die_at_deadline({place, type, start, deadline}, age, draw.outcome);
        start = deadline;
        continue;
      } else if (!outlast_window({place, type, start, deadline})) {
        return SweepEnd::reached_end;
      }
      // The next anchor on the right has its turn.
      place = behind_->place;
      start = behind_->time;
      if (++behind_ == input_.stack + input_.stack_size) push_untouched_after(place);
    }
    return SweepEnd::stack_full;
  }

 private:
  /// By one step: two whole zones.
  static constexpr std::ptrdiff_t kMostPushed = 2 * (kWidestZone + 1);

  EASTSIM_INLINE static bool resume(NoBudget, uint32_t&, Moment&) { return false; }
  EASTSIM_INLINE static uint32_t last_draw_of(NoBudget) { return 0; }
  EASTSIM_INLINE static bool pauses(NoBudget, uint32_t, uint32_t, const Moment&) { return false; }

  EASTSIM_INLINE bool resume(const SweepBudget& budget, uint32_t& place, Moment& start) {
    const PausedSweep& paused = *budget.paused;
    if (paused.draws == 0) return false;
    draws_.restore(paused.generators.data(), paused.draws);
    exits_ = paused.exits;
    waiting_ = input_.stack + paused.waiting;
    behind_ = input_.stack + paused.behind;
    place = paused.place;
    start = paused.start;
    store_by_leader<Group>(&budget.paused->draws, uint64_t{0});
    return true;
  }

  [[nodiscard]] EASTSIM_INLINE uint32_t last_draw_of(const SweepBudget& budget) const {
    return static_cast<uint32_t>(draws_.used()) + budget.draws;
  }

  EASTSIM_INLINE bool pauses(const SweepBudget& budget, uint32_t last_draw, uint32_t place,
                             const Moment& start) {
    if (static_cast<uint32_t>(draws_.used()) != last_draw) return false;
    PausedSweep& paused = *budget.paused;
    draws_.keep(paused.generators.data());
    if (Group::leader()) {
      paused.start = start;
      paused.draws = draws_.used();
      paused.exits = exits_;
      paused.place = place;
      paused.waiting = static_cast<uint32_t>(waiting_ - input_.stack);
      paused.behind = static_cast<uint32_t>(behind_ - input_.stack);
    }
    Group::sync();
    return true;
  }

  // The four ways in which a zone ends.

  /// Its up-spins become anchors. Returns the start of its own anchor's next zone.
  EASTSIM_INLINE Moment leave_basin(const PastZone& zone, uint32_t spins) {
    observer_.zone_ended(zone);
    push_zone(zone.place, spins, zone.end);
    return zone.end;
  }

  /// It flips the next anchor down, which first has to catch up. False if that one is the end.
  EASTSIM_INLINE bool wait_to_kill(const PastZone& zone, uint32_t spins) {
    if (behind_->place == input_.end) [[unlikely]] {
      observer_.end_killed(zone.place, spins, zone.end);
      return false;
    }
    observer_.zone_ended(zone);
    store_by_leader<Group>(++waiting_, {zone.end, zone.place, spins});
    return true;
  }

  /// Its anchor has caught up with the one that waits to kill it. Returns that one's place.
  EASTSIM_INLINE uint32_t die_at_deadline(const PastZone& zone, double age, uint64_t outcome) {
    observer_.zone_ended(zone);
    if (outcome > zone.type.calm) [[unlikely]] {
      push_zone(zone.place, zone.type.draw_state(age, spare_block()), zone.end);
    }
    const uint32_t killer = waiting_->place;
    push_zone(killer, (waiting_--)->zone, zone.end);
    return killer;
  }

  /// Nothing ends it before the window does. False if it is the last.
  EASTSIM_INLINE bool outlast_window(const PastZone& zone) {
    observer_.zone_survived(zone);
    return behind_->place != input_.end;
  }

  /// Every up-spin of a zone becomes an anchor.
  EASTSIM_INLINE void push_zone(uint32_t place, uint32_t zone, const Moment& time) {
    while (zone != 0) {
      const uint32_t bit = highest_bit(zone);
      zone ^= 1U << bit;
      store_by_leader<Group>(--behind_, {time, place + 1 + bit, 0});
    }
  }

  /// The sweep has not been beyond `place`, so the next anchor is one of the window's start.
  EASTSIM_INLINE void push_untouched_after(uint32_t place) {
    store_by_leader<Group>(--behind_, {{0, 0}, next_set(input_.up, place + 1), 0});
  }

  /// How many sites in a row have flipped before; 32 if that is no limit. It seldom is, and a
  /// branch lets the processor go on without waiting to know.
  [[nodiscard]] EASTSIM_INLINE uint32_t flipped_after(uint32_t place) const {
    const uint64_t unflipped = ~bits_from(input_.flipped, place + 1) & low_bits(tables_.widest + 1);
    return nearly_always(unflipped == 0) ? 32 : lowest_bit(unflipped);
  }

  EASTSIM_INLINE bool flip_first(uint32_t place, const Moment& time) {
    Group::sync();
    if (Group::leader()) set_bit(input_.flipped, place);
    Group::sync();
    return observer_.first_flip(place, time);
  }

  [[nodiscard]] EASTSIM_INLINE RandomBlock spare_block() const {
    return Group::philox(input_.key, counter_of(Stream::zone_kills, input_.replica,
                                                (input_.window << 28) + draws_.used()));
  }

  ZoneDraws<Group> draws_;
  ZoneTables tables_;
  SweepInput input_;
  Observer& observer_;
  Anchor* waiting_;  ///< the latest to wait; the first entry stands for the end of the window
  Anchor* behind_;   ///< the next anchor on the right
  uint64_t exits_ = 0;
};

}  // namespace eastsim::core
