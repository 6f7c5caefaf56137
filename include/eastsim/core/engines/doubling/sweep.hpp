// Takes a set of up-spins through a span of time, using only records of lone processes.
//
// Every up-spin is the anchor of a lone process of its own. An anchor dies when a front on its left
// reaches its site. Wherever a record ends, its up-spins are born as further anchors.
//
//   time
//    ^   A     s        s        A, B   anchors at the start
//    |   |     |        |        |      a life, which records cover one after another
//    |   |     :  x     s        ,,,    the front of A, which kills B at x
//    |   |     ,,,|              s      an up-spin at the end of a record, which is a new anchor
//    |   |  ,,,   |
//    |   A,,      B
//    +----------------------> site
//
// Influence travels only rightwards. So anchors are taken in the order of their sites, and the
// invariant is that every front which could reach the next anchor is already known.
#pragma once

#include "eastsim/core/engines/doubling/level.hpp"
#include "eastsim/core/engines/doubling/life.hpp"

namespace eastsim::core::doubling {

/// The number of indices below `count` that pass a test, if those come first. It is a bisection.
template <class Test>
EASTSIM_INLINE uint32_t count_leading(uint32_t count, Test passes) {
  if (count == 0) return 0;
  uint32_t first = 0;
  for (; count > 1; count -= count / 2) first += passes(first + count / 2) ? count / 2 : 0;
  return first + (passes(first) ? 1 : 0);
}

struct Anchor {
  int64_t site;
  double birth = 0;
  double tilt = 0;  ///< The chance that its records are drawn from the tilted distribution.
};

/// A record in its place in space and time.
struct Process {
  int64_t site;
  int64_t last_site;  ///< The farthest site that its front reaches.
  double start, end;
  const Step* steps;
  uint32_t step_count;

  [[nodiscard]] EASTSIM_INLINE double time_of(const Step& step) const {
    return start + (end - start) * step.time;
  }

  /// The first step that takes the front, counted from the anchor, to this value or beyond.
  [[nodiscard]] EASTSIM_INLINE const Step& step_to(int64_t front) const {
    EASTSIM_EXPECT(step_count != 0 && static_cast<int64_t>(steps[step_count - 1].front) >= front);
    return steps[steps_short_of(front)];
  }

  [[nodiscard]] EASTSIM_INLINE uint32_t steps_short_of(int64_t front) const {
    const float wanted = rounded_front(front);
    return count_leading(step_count, [&](uint32_t i) { return steps[i].front < wanted; });
  }
};

/// The caller adds anchors, and then answers requests for records until there are none.
///
/// `List` has the interface of std::vector, so a GPU thread can pass one with fixed room. A
/// `Visitor` supplies the random numbers, and is told of each anchor before its first request:
///   double uniform()
///   void on_anchor(int64_t site, bool survives)
template <template <class...> class List>
class Sweep {
 public:
  Sweep() = default;
  /// For lists that take their memory from a `room`.
  template <class Room>
  EASTSIM_INLINE explicit Sweep(Room& room) : waiting_(room), processes_(room) {}

  /// Starts a span, whose length is at most 1. Anchors beyond `last_site` are left out.
  EASTSIM_INLINE void begin(uint32_t levels, double last_share, double span, int64_t last_site) {
    EASTSIM_EXPECT(span >= 0 && span <= 1 && levels != 0 && waiting_.empty());
    life_ = {levels, last_share};
    span_ = span;
    last_site_ = last_site;
    processes_.clear();
  }

  /// Adds an anchor, which must not be left of any that has been run.
  EASTSIM_INLINE void add(const Anchor& anchor) {
    if (anchor.site > last_site_) return;
    waiting_.push_back(anchor);
    auto slot = waiting_.size() - 1;
    for (; slot != 0 && waiting_[slot - 1].site <= anchor.site; --slot)
      waiting_[slot] = waiting_[slot - 1];
    waiting_[slot] = anchor;
  }

  /// Goes on to the next request. Returns false if all anchors up to this site have been run.
  template <class Visitor>
  EASTSIM_INLINE bool next(int64_t up_to_site, Visitor& visitor, Request& request) {
    while (!life_.plan_record(visitor, request)) {
      if (waiting_.empty() || waiting_.back().site > up_to_site) return false;
      const Anchor anchor = waiting_.back();
      waiting_.pop_back();
      const double death = death_of(anchor);
      visitor.on_anchor(site_ = anchor.site, death == kNever);
      life_.begin(anchor.birth, smaller(death, span_), anchor.tilt);
    }
    return true;
  }

  /// Answers the last request. The record's up-spins become anchors with this tilt.
  EASTSIM_INLINE const Process& supply(const Draw& draw, double offspring_tilt) {
    const Record& record = *draw.record;
    processes_.push_back({site_, site_ + reach_of(record.front), life_.record_start(),
                          life_.record_end(), draw.steps, record.steps});
    for (uint32_t i = record.spins; i-- != 0;)
      add({site_ + draw.spins[i], life_.record_end(), offspring_tilt});
    return processes_.back();
  }

  /// Whether anything so far can affect this site, once all anchors before it have been run.
  [[nodiscard]] EASTSIM_INLINE bool reaches(int64_t site) const {
    bool is_reached = !waiting_.empty();
    for (auto i = processes_.size(); i-- != 0 && !is_reached;)
      is_reached = processes_[i].last_site >= site;
    return is_reached;
  }

 private:
  /// A time that is later than every span.
  static constexpr double kNever = 2;

  /// Also forgets the processes that can reach no further anchor.
  EASTSIM_INLINE double death_of(const Anchor& anchor) {
    double death = kNever;
    for (auto i = processes_.size(); i-- != 0;) {
      const Process& process = processes_[i];
      if (process.last_site < anchor.site) {
        processes_[i] = processes_.back();
        processes_.pop_back();
      } else if (process.end > anchor.birth && process.site < anchor.site) {
        death = smaller(death, process.time_of(process.step_to(2 * (anchor.site - process.site))));
      }
    }
    return larger(death, anchor.birth);
  }

  double span_ = 0;
  int64_t last_site_ = 0;

  int64_t site_ = 0;  ///< The site of the anchor whose life is being covered.
  Life life_;
  List<Anchor> waiting_;     ///< Their sites fall, so the next to run is the last.
  List<Process> processes_;  ///< Those that may still reach an anchor, in no order.
};

}  // namespace eastsim::core::doubling
