// The replay machine. It is the zone engine's sweep with relative times, in which zones that are
// too wide for a table are drawn from records.
//
// Nothing depends on what lies to its right. So the machine runs one anchor as far as it can, and
// lets the anchors on the right fall behind until it needs them. Its two stacks share one array:
//
//     first_    settled_      to_do_       next_                sentinel_
//     v         v             v            v                    v
//     [ settled | runs, pushes |   free    | pending anchors .. | sentinel ]
//               the to-do stack -->        <-- the pending stack
//
//   - Pending holds the anchors on the right of the running one, the nearest on top.
//   - To-do holds what must happen once the running anchor has finished: "run x for a time D",
//     and "push x back onto pending".
//   - Settled holds one push for each anchor whose turn has come in this span. At the end of the
//     span these are the new configuration.
//
// Invariant: the pending sites rise from next_ to the sentinel, and all lie right of the running
// anchor. The time of each pending entry is its lag behind the entry before it, and that of next_
// is its lag behind the running anchor. An anchor's whole lag is therefore the sum of the lags up
// to its own, and moving the running anchor on changes only next_->time.
//
// Every time is a remainder or a sum of positive steps, so plain doubles serve at any scale.
#pragma once

#include <utility>

#include "eastsim/core/zone_tables/draws.hpp"
#include "engines/replay/machine/stacks.hpp"

namespace eastsim::replay {

/// Takes a chain behind a clamped up-spin at site 0 through spans of time. `Vectors` supplies the
/// vector instructions with which its random numbers are made.
template <class Vectors>
class ReplayMachine {
 public:
  EASTSIM_INLINE ReplayMachine(const Library& library, const Stacks& stacks, Key key)
      : draws_(key, chunk_counter(stacks.state.draws)),
        chunk_start_(stacks.state.draws / kChunkDraws * kChunkDraws),

        library_(library),
        narrowest_(library.level_count != 0 ? library.levels[0].widths.at(0) : ~0U),
        shortest_(library.level_count != 0 ? library.levels[0].frame : 0),
        first_(stacks.entries),
        sentinel_(stacks.entries + stacks.size - 1),
        next_(sentinel_ + 1 - stacks.state.pending),
        to_do_(first_ + stacks.state.to_do),
        settled_(first_ + stacks.state.settled),
        calm_(stacks.state.calm) {
    draws_.go_to(stacks.state.draws % kChunkDraws);
    if (stacks.state.draws == 0) calm_ = library.brief.draw_calm(draws_.next().row);
  }

  [[nodiscard]] EASTSIM_INLINE MachineState state() const {
    const auto between = [](const Entry* a, const Entry* b) {
      return static_cast<uint32_t>(b - a);
    };
    return {chunk_start_ + smaller<uint64_t>(draws_.used(), kChunkDraws),
            between(next_, sentinel_ + 1), between(first_, to_do_), between(first_, settled_),
            calm_};
  }

  /// All anchors except the clamped one, leftmost first, and then the sentinel.
  [[nodiscard]] EASTSIM_INLINE const Entry* pending() const { return next_; }
  [[nodiscard]] EASTSIM_INLINE const Entry* to_do() const { return first_; }
  /// The last pending entry, far to the right. Its lag adds up the time since the span began.
  [[nodiscard]] EASTSIM_INLINE const Entry& sentinel() const { return *sentinel_; }
  [[nodiscard]] EASTSIM_INLINE uint32_t stack_size() const {
    return static_cast<uint32_t>(sentinel_ + 1 - first_);
  }
  [[nodiscard]] EASTSIM_INLINE bool is_within_span() const { return to_do_ != first_; }

  /// The site whose first flip halts the machine. The sentinel must stand at kFarSite.
  [[nodiscard]] EASTSIM_INLINE uint32_t watched() const { return kFarSite + 1 - sentinel_->mark; }
  EASTSIM_INLINE void watch(uint32_t site) { sentinel_->mark = far_sentinel(site).mark; }

  /// Forgets the anchors beyond a site, on which nothing to their left depends. Call it only
  /// between spans.
  EASTSIM_INLINE void drop_anchors_beyond(uint32_t site) {
    Entry* kept = sentinel_;
    while (kept != next_ && kept[-1].site > site) --kept;
    if (kept != sentinel_) make_pending(next_, kept);
  }

  EASTSIM_INLINE void begin_span(double span) {
    EASTSIM_EXPECT(!is_within_span() && span >= 0);
    sentinel_->time = 0;
    *to_do_++ = {span, 0, 0};
  }

  /// Continues the span until it ends, or until the machine halts for another reason.
  EASTSIM_INLINE Halt run() {
    while (has_work()) {
      Run run{};
      if (!take_task(run)) continue;
      for (Need need = need_of(run); need != Need::nothing && draw_zone(run, need);)
        need = need_of(run);
      if (halt_ != Halt::none) [[unlikely]] {
        return std::exchange(halt_, Halt::none);
      }
    }
    return end_span();
  }

 private:
  /// The anchor that is running, and the time that it has left.
  struct Run {
    uint32_t site;
    double rest;
  };

  /// What a run has to draw next.
  enum class Need { nothing, zone, brief_zone };

  [[nodiscard]] EASTSIM_INLINE bool has_work() const {
    return to_do_ != settled_ || next_ != sentinel_;
  }

  /// Pops the top of the to-do stack. Returns true and sets `run` if that is a run. A push is
  /// carried out at once.
  EASTSIM_INLINE bool take_task(Run& run) {
    if (to_do_ == settled_) give_next_its_turn();
    const Entry task = *--to_do_;
    if (task.time < 0) {
      *--next_ = {0, task.site, task.mark};
      return false;
    }
    push_zone(task.site, task.mark);
    run = {task.site, task.time};
    return true;
  }

  /// Returns Need::nothing if the run has ended calmly, or has gone back onto the to-do stack
  /// because the machine must halt.
  EASTSIM_INLINE Need need_of(const Run& run) {
    const bool brief = is_brief(run);
    if (brief && pass_calmly(run)) return Need::nothing;
    if (draws_.used() >= kChunkDraws || next_ - to_do_ < library_.room) [[unlikely]] {
      push_run(run);
      halt_ = draws_.used() >= kChunkDraws ? Halt::paused : Halt::no_room;
      return Need::nothing;
    }
    return brief ? Need::brief_zone : Need::zone;
  }

  /// Draws the run's next zone. Returns false once the run has ended or has gone back onto the
  /// to-do stack. The functions for each kind of zone return the same.
  EASTSIM_INLINE bool draw_zone(Run& run, Need need) {
    EASTSIM_ASSERT(run.site < next_->site && next_->mark <= next_->site - run.site);
    EASTSIM_ASSERT(to_do_ < next_);
    const uint32_t gap = next_->site - run.site - 1;
    const uint32_t flipped = gap + 1 - next_->mark;
    const ZoneDraw draw = draws_.next();
    if (run.rest >= shortest_ && smaller(gap, flipped + 1) > narrowest_)
      return wide_zone(run, draw, smaller(gap - 1, flipped), flipped);
    return exact_zone(run, draw, library_.zones.type_for(gap, flipped), flipped,
                      need == Need::brief_zone);
  }

  EASTSIM_INLINE Halt end_span() {
    make_pending(first_, to_do_);
    to_do_ = settled_ = first_;
    return Halt::span_over;
  }

  /// Makes these entries the only pending anchors, with no lag. They are copied from the last to
  /// the first, since the two ranges may overlap.
  EASTSIM_INLINE void make_pending(const Entry* begin, const Entry* end) {
    for (next_ = sentinel_; end != begin;) {
      const Entry entry = *--end;
      *--next_ = {0, entry.site, entry.mark};
    }
  }

  EASTSIM_INLINE void give_next_its_turn() {
    const Entry anchor = *next_++;
    *settled_++ = {kPush, anchor.site, anchor.mark};
    to_do_ = settled_;
    push_run({anchor.site, anchor.time});
  }

  EASTSIM_INLINE void push_run(const Run& run, uint32_t spins = 0) {
    *to_do_++ = {run.rest, run.site, spins};
  }

  /// Draws a zone from a level's records. A wide zone never kills: narrower and narrower zones
  /// cross the last sites before the next anchor.
  EASTSIM_INLINE bool wide_zone(Run& run, const ZoneDraw& draw, uint32_t room, uint32_t flipped) {
    const Level& level = level_for(room, run.rest);
    const uint32_t width = level.widths.widest_within(room);
    const size_t row = size_t{width} * level.records;
    const Hit& hit = level.hits[row + draw_alias(level.cells + row, level.records, draw.row)];
    const uint64_t to_hit = high_product(draw.outcome, hit.frames_before + 1);
    // Only an empty frame is a fresh start. For any other, the caller draws again.
    if (level.tape.find(hit.frame - to_hit) != nullptr) return true;
    const auto frames = static_cast<double>(static_cast<int64_t>(to_hit));
    const double that_fit = run.rest / level.frame;
    if (frames + 1 > that_fit)
      return outlast_frames(run, level, hit.frame - to_hit, static_cast<int64_t>(that_fit));
    Entry* const ahead = next_;
    add_lag(frames * level.frame + hit.time);
    push_run({run.site, larger(0.0, run.rest - (frames + 1) * level.frame)});
    resume(level, hit, run.site);
    if (level.widths.at(width) == flipped) flip_first(ahead);
    return false;
  }

  EASTSIM_INLINE bool outlast_frames(Run& run, const Level& level, uint64_t start, int64_t frames) {
    const double passed = static_cast<double>(frames) * level.frame;
    add_lag(passed);
    if (const uint64_t* spin = level.tape.find(start + frames)) {
      for (; Tape::frame_of(*spin) == start + frames; ++spin)
        *--next_ = {0, run.site + Tape::site_of(*spin), 0};
    }
    run.rest -= passed;
    return run.rest > 0;
  }

  /// Draws a zone from the exact tables. If `brief`, the run is known not to be calm.
  EASTSIM_INLINE bool exact_zone(Run& run, const ZoneDraw& draw, const ZoneType& type,
                                 uint32_t flipped, bool brief) {
    uint32_t row = type.draw_row(draw.row);
    bool restless = draw.outcome > type.calm;
    if (brief) [[unlikely]] {
      const BriefRuns& runs = library_.brief;
      const ZoneDraw more = draws_.next();
      calm_ = runs.draw_calm(more.row);
      restless = more.outcome <= runs.restless;
      if (!restless) row = draw_alias(runs.early_cells, runs.early_rows, draw.row);
    }
    const double lifetime = type.row_times[row] * draw.spread;
    if (lifetime >= run.rest) {
      add_lag(run.rest);
      if (restless) [[unlikely]] {
        push_zone(run.site, type.draw_state(run.rest, spare_block()));
      }
      return false;
    }
    // Most exits are the kills of the two narrowest zones, which have only one way out. For them
    // the processor need not wait for the row.
    const uint32_t exit = type.exit_count == 1 ? type.exits[0] : type.draw_exit(row, draw.outcome);
    run.rest -= lifetime;
    if ((exit & kKill) != 0) return kill_next(run, exit & ~kKill, lifetime);
    Entry* const ahead = next_;
    add_lag(lifetime);
    push_zone(run.site, exit);
    if (nearly_always(flipped != type.width || exit >> type.width == 0)) return true;
    push_run(run);
    flip_first(ahead);
    return false;
  }

  /// Kills the next anchor. The victim has to catch up first. If that needs a draw, the killer
  /// waits on the to-do stack and the victim takes its place in `run`.
  EASTSIM_INLINE bool kill_next(Run& run, uint32_t spins, double lifetime) {
    if (next_ == sentinel_) [[unlikely]] {
      add_lag(lifetime);
      halt_ = Halt::end_killed;
      return false;
    }
    const Run victim{next_->site, next_->time + lifetime};
    ++next_;
    if (is_brief(victim) && pass_calmly(victim)) {
      push_zone(run.site, spins);
    } else {
      push_run(run, spins);
      run = victim;
    }
    return true;
  }

  EASTSIM_INLINE bool pass_calmly(const Run& run) {
    if (calm_ == 0) return false;
    --calm_;
    add_lag(run.rest);
    return true;
  }

  [[nodiscard]] EASTSIM_INLINE bool is_brief(const Run& run) const {
    return run.rest <= library_.brief.longest &&
           next_->site - run.site - next_->mark > library_.zones.widest + 1;
  }

  /// The highest level that has a width within `room` and a frame within `time`. The caller makes
  /// sure that the lowest level has both.
  [[nodiscard]] EASTSIM_INLINE const Level& level_for(uint32_t room, double time) const {
    const uint32_t octaves = highest_bit(room) - highest_bit(narrowest_ - 1);
    const Level* level = library_.levels + smaller(octaves, library_.level_count - 1);
    if (level->widths.at(0) > room) --level;
    while (level->frame > time) --level;
    return *level;
  }

  /// Copies the stacks of a hit on top of the machine's own, shifted to the anchor at `site`.
  EASTSIM_INLINE void resume(const Level& level, const Hit& hit, uint32_t site) {
    const auto shifted = [site](const Entry& entry) {
      return Entry{entry.time, entry.site + site, entry.mark};
    };
    const Entry* from = level.entries + hit.first_entry;
    next_ -= hit.anchors;
    for (uint32_t i = 0; i < hit.anchors; ++i) next_[i] = shifted(*from++);
    for (uint32_t i = 0; i < hit.to_do; ++i) *to_do_++ = shifted(*from++);
  }

  /// Notes the first flip of the leftmost site in an anchor's run of unflipped sites.
  EASTSIM_INLINE void flip_first(Entry* anchor) {
    --anchor->mark;
    if (anchor == sentinel_) halt_ = Halt::first_flip;
  }

  EASTSIM_INLINE void push_zone(uint32_t site, uint32_t zone) {
    // Most zones have up to two up-spins, and no branch predictor can tell how many. So the first
    // two are pushed with no branch.
    for (int spin = 0; spin < 2; ++spin) {
      const uint32_t bit = highest_bit(zone | 1);
      next_[-1] = {0, site + 1 + bit, 0};
      next_ -= zone != 0 ? 1 : 0;
      zone &= ~(1U << bit);
    }
    while (zone != 0) {
      const uint32_t bit = highest_bit(zone);
      zone ^= 1U << bit;
      *--next_ = {0, site + 1 + bit, 0};
    }
  }

  /// The running anchor moves on by this time, so the next anchor falls behind by as much.
  EASTSIM_INLINE void add_lag(double lag) { next_->time += lag; }

  EASTSIM_INLINE RandomBlock spare_block() {
    const ZoneDraw draw = draws_.next();
    const auto low = [](uint64_t word) { return static_cast<uint32_t>(word); };
    return {low(draw.row >> 32), low(draw.row), low(draw.outcome >> 32), low(draw.outcome)};
  }

  ZoneDraws<Vectors> draws_;
  uint64_t chunk_start_;

  Library library_;
  uint32_t narrowest_;  ///< The narrowest width of any level.
  double shortest_;     ///< The shortest frame of any level.
  Entry* first_;
  Entry* sentinel_;
  Entry* next_;   ///< The top of the pending stack.
  Entry* to_do_;  ///< One beyond the top of the to-do stack.
  Entry* settled_;
  uint32_t calm_;
  Halt halt_ = Halt::none;  ///< The halt that run() has to return next.
};

/// A *goal* is what a machine is run for: a record, a span or a passage. Its after(machine,
/// halt) is called at the start, with Halt::none, and at each halt. It returns Halt::none for the
/// machine to go on, or else paused, no_room or done.
template <class Machine, class Goal>
EASTSIM_INLINE Halt run_chunk(const Library& library, Key key, Goal& goal, Stacks& stacks) {
  Machine machine(library, stacks, key);
  Halt halt = Halt::none;
  while ((halt = goal.after(machine, halt)) == Halt::none) halt = machine.run();
  stacks.state = machine.state();
  return halt;
}

}  // namespace eastsim::replay
