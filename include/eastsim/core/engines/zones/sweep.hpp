// The zone engine's sweep, which takes a range of sites through one window of time, from left to
// right.
//
// No spin depends on anything to its right, so exits need no queue. An anchor runs one zone after
// another until its deadline, which is the end of the window or the moment at which it is killed
// (flipped down). When a zone's exit kills the next anchor, that anchor has not yet been simulated
// up to the kill. So the killer waits on a stack, while its victim catches up.
//
// Two stacks share one array, and grow towards each other:
//
//      stack[0]       waiting_                         behind_           stack + stack_size
//         |              |                                |                   |
//       [ end | W1 | W2 | W3 |  ->      free      <-    | B1 | B2 | B3 | B4 ]
//
//      on the chain:   W1 .. W2 .. W3 .. running anchor .. B1 .. B2 .. B3 .. B4 .. untouched sites
//
// Each W waits to kill the anchor after it, and holds the moment of that kill. The entry `end`
// holds the end of the window. Each B is an anchor that is behind in time, and holds the moment at
// which its zone started.
//
// The invariant is that places rise along W1, W2, …, the running anchor, B1, B2, …, while the
// deadlines fall along end, W1, W2, …. So the top W holds the running anchor's deadline, and the
// top B bounds the width of its zone. All sites after the last B are as they were when the window
// began.
#pragma once

#include "eastsim/core/base/bit_plane.hpp"
#include "eastsim/core/engines/zones/softness.hpp"
#include "eastsim/core/zone_tables/draws.hpp"

namespace eastsim::core {

/// A time since the start of the window. It is the sum of two doubles, so that steps of 1e-4 still
/// count at 1e24.
struct Moment {
  double high, low;

  /// Adds a span. What rounding drops is kept in `low`, unless the span is the larger term, in
  /// which case only the span itself is rounded.
  [[nodiscard]] EASTSIM_INLINE Moment after(double span) const {
    const double sum = high + span;
    return {sum, low + (span - (sum - high))};
  }
  [[nodiscard]] EASTSIM_INLINE double since(const Moment& other) const {
    return (high - other.high) + (low - other.low);
  }
};

/// An entry of either stack. For an anchor that is behind, `time` is the start of its zone. For one
/// that waits, `time` is the moment of the kill, and `zone` is its zone's configuration then.
struct Anchor {
  Moment time;
  uint32_t place;
  uint32_t zone;
};

/// A place is a distance from the head, which is an up-spin at place 0 that is assumed to outlast
/// the window.
struct SweepInput {
  Key key;
  uint64_t replica, window;
  double span;
  const uint64_t* up;  ///< The up-spins. The bit at `end` is set, and nothing beyond it is read.
  uint64_t* flipped;   ///< The sweep updates this plane, and may read one word past its end.
  uint32_t end;        ///< The last anchor, which never runs. Killing it stops the sweep.
  Anchor* stack;
  uint32_t stack_size;
  double unaided_rate, eps;  ///< Only a soft sweep reads these two.
};

/// A zone that has come to an end, by its exit or by its deadline.
struct PastZone {
  uint32_t place;
  const ZoneType& type;
  Moment start, end;
};

enum class SweepEnd { reached_end, stopped, stack_full, paused };

/// Everything that a paused sweep needs to go on, apart from its stack and its planes.
struct PausedSweep {
  Moment start;
  uint64_t draws;  ///< The draws used so far, or zero if the sweep has not paused.
  uint64_t exits;
  SoftClock clock;
  uint32_t place, waiting, behind;
  std::array<DrawGenerator, kFanOut> generators;
};

/// Makes a sweep pause. A GPU has to keep its launches short, and one window of a long chain would
/// take it seconds.
struct SweepBudget {
  PausedSweep* paused;
  uint32_t draws;  ///< The draws until the pause, a multiple of kFanOut.
};

struct NoBudget {};

/// The `Observer` has these functions, which the whole group calls:
///
///     zone_ended(PastZone)                for every zone but the two below
///     zone_survived(PastZone)             for one that lasts to the end of the window
///     end_killed(place, zone, Moment)     for the one that kills the anchor at the end
///     first_flip(place, Moment)           true to stop the sweep
///
/// With `kSoft`, a zone can also end in a soft event, which counts as an exit.
template <class Group, class Observer, bool kSoft>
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

  /// Runs until the sweep ends, or until it has used the budget.
  template <class Budget>
  EASTSIM_INLINE SweepEnd run(const Budget& budget) {
    uint32_t place = 0;
    Moment start{0, 0};
    if (!resume(budget, place, start)) {
      store_by_leader<Group>(waiting_, {{input_.span, 0}, 0, 0});
      push_untouched_after(0);
      if constexpr (kSoft)
        clock_ = SoftClock::set_by(block_of(Stream::zone_softness), input_.unaided_rate);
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
      const SoftSites sites{type.width, behind_->place - place - 1, input_.eps};
      if (kSoft && clock_.rings_within(smaller(lifetime, age), sites)) [[unlikely]] {
        const double wait = smaller(clock_.time_to_ring(sites), smaller(lifetime, age));
        const PastZone zone{place, type, start, start.after(wait)};
        const SoftExit exit = strike(zone, sites, state_at(type, wait, draw.outcome));
        if (!exit.kills) {
          start = leave_basin(zone, exit.spins);
          continue;
        }
        if (!wait_to_kill(zone, exit.spins)) return SweepEnd::stopped;
      } else if (lifetime < age) {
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
  /// The most entries that one step pushes: the up-spins of two whole zones.
  static constexpr std::ptrdiff_t kMostPushed = 2 * (kWidestZone + 1);

  EASTSIM_INLINE static bool resume(NoBudget, uint32_t&, Moment&) { return false; }
  EASTSIM_INLINE static uint32_t last_draw_of(NoBudget) { return 0; }
  EASTSIM_INLINE static bool pauses(NoBudget, uint32_t, uint32_t, const Moment&) { return false; }

  EASTSIM_INLINE bool resume(const SweepBudget& budget, uint32_t& place, Moment& start) {
    const PausedSweep& paused = *budget.paused;
    if (paused.draws == 0) return false;
    draws_.restore(paused.generators.data(), paused.draws);
    exits_ = paused.exits;
    if constexpr (kSoft) clock_ = paused.clock;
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
      if constexpr (kSoft) paused.clock = clock_;
      paused.place = place;
      paused.waiting = static_cast<uint32_t>(waiting_ - input_.stack);
      paused.behind = static_cast<uint32_t>(behind_ - input_.stack);
    }
    Group::sync();
    return true;
  }

  struct SoftExit {
    uint32_t spins;  ///< The zone's configuration after the event.
    bool kills;
  };

  /// Draws a soft event, applies it to a zone that has these `spins`, and sets the clock again.
  EASTSIM_INLINE SoftExit strike(const PastZone& zone, const SoftSites& sites, uint32_t spins) {
    const RandomBlock x = block_of(Stream::zone_softness);
    clock_ = SoftClock::set_by(x, input_.unaided_rate);
    ++exits_;
    const SoftEvent event = SoftEvent::among(sites, fine_uniform(x.c, x.d));
    if (event.site < sites.width) {
      const uint32_t bit = 1U << event.site;
      return {event.sets_up ? spins | bit : spins & ~bit, false};
    }
    // Only a site beyond the zone can be new to flipping. On a ring that never stops the sweep.
    const uint32_t struck = zone.place + 1 + event.site;
    flip_first(struck, zone.end);
    if (event.sets_up) store_by_leader<Group>(--behind_, {zone.end, struck, 0});
    return {spins, !event.sets_up};
  }

  /// Draws the configuration of a zone that has reached this age without an exit.
  [[nodiscard]] EASTSIM_INLINE uint32_t state_at(const ZoneType& type, double age,
                                                 uint64_t outcome) const {
    return nearly_always(outcome <= type.calm) ? 0
                                               : type.draw_state(age, block_of(Stream::zone_kills));
  }

  // The next four functions are the four ways in which a zone ends.

  /// The zone leaves its basin, and its up-spins become anchors. Returns the time at which its own
  /// anchor's next zone starts.
  EASTSIM_INLINE Moment leave_basin(const PastZone& zone, uint32_t spins) {
    observer_.zone_ended(zone);
    push_zone(zone.place, spins, zone.end);
    return zone.end;
  }

  /// The zone flips the next anchor down, which first has to catch up. Returns false if that anchor
  /// is the end of the sweep.
  EASTSIM_INLINE bool wait_to_kill(const PastZone& zone, uint32_t spins) {
    if (behind_->place == input_.end) [[unlikely]] {
      observer_.end_killed(zone.place, spins, zone.end);
      return false;
    }
    observer_.zone_ended(zone);
    store_by_leader<Group>(++waiting_, {zone.end, zone.place, spins});
    return true;
  }

  /// The zone's anchor has caught up with the one that waits to kill it, and dies. Returns the
  /// place of the killer, which runs next.
  EASTSIM_INLINE uint32_t die_at_deadline(const PastZone& zone, double age, uint64_t outcome) {
    observer_.zone_ended(zone);
    push_zone(zone.place, state_at(zone.type, age, outcome), zone.end);
    const uint32_t killer = waiting_->place;
    push_zone(killer, (waiting_--)->zone, zone.end);
    return killer;
  }

  /// The zone lasts to the end of the window. Returns false if it is the last zone of the sweep.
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

  /// The sweep has not yet been beyond `place`, so the next anchor is an up-spin from the start of
  /// the window.
  EASTSIM_INLINE void push_untouched_after(uint32_t place) {
    store_by_leader<Group>(--behind_, {{0, 0}, next_set(input_.up, place + 1), 0});
  }

  /// How many sites in a row after `place` have flipped before, or 32 if they are too many to limit
  /// the zone. That is nearly always so, and the branch lets the processor go on without waiting
  /// for the answer.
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

  /// Further random bits for the present draw.
  [[nodiscard]] EASTSIM_INLINE RandomBlock block_of(Stream stream) const {
    return Group::philox(input_.key,
                         counter_of(stream, input_.replica, (input_.window << 28) + draws_.used()));
  }

  ZoneDraws<Group> draws_;
  ZoneTables tables_;
  SweepInput input_;
  Observer& observer_;
  Anchor* waiting_;  ///< The anchor that began to wait last.
  Anchor* behind_;   ///< The next anchor on the right.
  uint64_t exits_ = 0;
  SoftClock clock_{};
};

}  // namespace eastsim::core
