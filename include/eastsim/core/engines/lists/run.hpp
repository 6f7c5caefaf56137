// The list engine, for every rule but the East chain's. A warp or one CPU thread runs a replica.
//
// Attempts to flip up are drawn from one list, and attempts to flip down from another. Their rates
// follow upper bounds on the lists' sizes, and an attempt beyond the end of a list changes nothing.
// This is thinning, which is exact. The bounds seldom change, so the processor can start on an
// event before the last one is done.
//
// The order of a list depends on its history, which a checkpoint does not hold. So a run is cut
// into epochs, whose length follows from the job alone. Each epoch fills its lists anew from the
// spins, and a run pauses only between two epochs.
#pragma once

#include "eastsim/core/engines/lists/bond_lists.hpp"
#include "eastsim/core/engines/lists/condition_lists.hpp"
#include "eastsim/core/engines/lists/repeating_lists.hpp"
#include "eastsim/core/engines/lists/site_lists.hpp"

namespace eastsim::core {

/// The length of an epoch, in units of 32 events. It makes the filling of the lists a small part of
/// the work.
EASTSIM_INLINE uint32_t refills_in_epoch(uint32_t sites) {
  return larger(larger(256U, smaller(sites / 16, 1U << 15)), sites / 256);
}

/// An upper bound on the size of a list. It stays the same while the size is within a margin of
/// where it was. A short list has no margin.
struct SizeBound {
  uint32_t most, width;

  EASTSIM_INLINE static SizeBound on(uint32_t size) {
    const uint32_t margin = smaller(size / 16, 16 + size / 256);
    return {size + margin, 2 * margin};
  }
  [[nodiscard]] EASTSIM_INLINE bool holds_for(uint32_t size) const { return most - size <= width; }
};

/// Decides what becomes of the flips of a ListRun. This one passes them to the job's observables.
struct ObservedFlips {
  /// The type in which the waiting times of one refill are added up.
  using Time = float;

  EASTSIM_INLINE static void note(const SpinJob& job, const ReplicaView& replica, uint32_t site,
                                  bool now_up, double time) {
    note_flip(job, replica, site, now_up, time);
  }
};

template <class Group, class Lists, class Watcher = ObservedFlips>
class ListRun {
 public:
  /// The workspace must start on a cache line. It need not be initialised.
  EASTSIM_INLINE ListRun(const SpinJob& job, const ReplicaView& replica, uint64_t* workspace,
                         Watcher watcher = {})
      : job_(job),
        replica_(replica),
        header_(reinterpret_cast<ListHeader*>(workspace)),
        watcher_(watcher) {}

  /// measure() has to call take_sample(). The caller supplies it so that the code for all kinds of
  /// lists shares one copy.
  template <class Measure>
  EASTSIM_INLINE void run_epoch(Measure measure) {
    header_->draws.template seed<Group>(job_.key, Stream::list_events, *replica_.progress);
    fill_lists();
    for (uint32_t refills = refills_in_epoch(job_.sites());
         refills != 0 && replica_.progress->done == 0; --refills) {
      header_->draws.template refill<Group>();
      Group::sync();
      if (Group::leader()) use_draws();
      Group::sync();
      if (header_->is_at_sample == 0) continue;
      measure();
      refills -= smaller(refills - 1, job_.events_in_sample() / kFanOut);
    }
  }

 private:
  [[nodiscard]] EASTSIM_INLINE uint64_t* plane(Plane which) const {
    return replica_.words + job_.plane(which);
  }

  EASTSIM_INLINE void fill_lists() {
    uint64_t* marks = reinterpret_cast<uint64_t*>(header_ + 1) + Lists::kTableWords;
    const uint32_t words = Lists::mark_words(job_.lattice);
    EASTSIM_NO_UNROLL
    for (uint32_t word = Group::lane(); word < words; word += Group::kWidth) marks[word] = 0;
    Group::sync();
    if (!Group::leader()) return;
    Axis* axis = header_->axes.data();
    job_.lattice.for_each_axis([&](const AxisBlocks& blocks) { *axis++ = Axis::of(blocks); });
    header_->neighbours = job_.graph.of(replica_.words);
    header_->sizes = {};
    Lists lists(job_, plane(Plane::up), header_);
    lists.fill(job_);
    header_->sizes = lists.sizes();
  }

  /// Performs up to 32 attempts. If the next sample time comes first, the other draws go unused.
  /// The time that passes within one refill is then added to the compensated clock.
  EASTSIM_INLINE void use_draws() {
    Progress& progress = *replica_.progress;
    Lists lists(job_, plane(Plane::up), header_);
    uint64_t* flipped = plane(Plane::flipped);
    const bool is_watched = job_.watch != Watch::nothing;
    const EntryRates rates = Lists::rates_of(job_.rule);
    const float rise_rate = job_.rates.up * rates.rise;
    const auto softness = static_cast<float>(job_.rule.unaided_rate());
    const float soft_rise_edge = job_.rates.up * softness * to_float(job_.sites());
    using Time = typename Watcher::Time;
    const auto horizon = static_cast<Time>(progress.until(job_.schedule.times[progress.sample]));
    Time elapsed = 0;
    uint32_t event = 0;
    const auto note = [&](uint32_t site, bool now_up) {
      if (site == kNoSite) return;
      set_bit(flipped, site);
      if (is_watched) [[unlikely]]
        watcher_.note(job_, replica_, site, now_up, progress.after(elapsed));
    };
    const EventDraws& draws = header_->draws;
    bool is_at_sample = false;
    while (event < kFanOut && !is_at_sample) {
      const SizeBound rises = SizeBound::on(lists.sizes().rises);
      const SizeBound falls = SizeBound::on(lists.sizes().falls);
      // Rare classes come first, where the uniform variate is finest.
      const uint32_t soft_falls = Lists::soft_candidates(job_.sites(), rises.most);
      const float soft_edge = soft_rise_edge + to_float(soft_falls) * softness;
      const float rise_edge = soft_edge + to_float(rises.most) * rise_rate;
      const float total = rise_edge + to_float(falls.most) * rates.fall;
      const float mean_wait = 1 / total;
      do {
        elapsed += draws.waits[event] * mean_wait;
        is_at_sample = !(elapsed < horizon);
        if (is_at_sample) [[unlikely]]
          break;
        const float pick = draws.picks[event] * total;
        const uint32_t high = draws.ranks_high[event];
        const uint32_t low = draws.ranks_low[event];
        // Once a draw has chosen a place in a list, its remaining bits are still uniform, and serve
        // as the coin.
        if (pick >= rise_edge) {
          const uint64_t draw = scaled(falls.most, high, low);
          if (const auto place = static_cast<uint32_t>(draw >> 32); place < lists.sizes().falls)
            note(lists.try_fall(place, static_cast<uint32_t>(draw)), false);
        } else if (nearly_always(pick >= soft_edge)) {
          const uint64_t draw = scaled(rises.most, high, low);
          if (const auto place = static_cast<uint32_t>(draw >> 32); place < lists.sizes().rises)
            note(lists.try_rise(place, static_cast<uint32_t>(draw)), true);
        } else if (pick >= soft_rise_edge) {
          note(lists.lower_softly(below(soft_falls, high, low)), false);
        } else {
          note(lists.raise(below(job_.sites(), high, low)), true);
        }
      } while (++event < kFanOut && rises.holds_for(lists.sizes().rises) &&
               falls.holds_for(lists.sizes().falls));
    }
    header_->sizes = lists.sizes();
    header_->is_at_sample = is_at_sample ? 1 : 0;
    if (!is_at_sample) progress.advance(elapsed);
    progress.events += event;
    ++progress.step;
  }

  const SpinJob& job_;
  const ReplicaView& replica_;
  ListHeader* header_;
  Watcher watcher_;
};

/// Calls use.template operator()<Lists>() with the lists that a rule takes on a lattice.
template <class Use>
auto with_lists_for(const Rule& rule, const Lattice& lattice, Use use) {
  if (rule.has_condition) return use.template operator()<ConditionLists<PatternKeys>>();
  if (lattice.is_graph()) {
    return rule.takes_largest() ? use.template operator()<ConditionLists<CountKeys>>()
                                : use.template operator()<RepeatingLists>();
  }
  return lattice.with_dimension([&]<uint32_t kDimension>() {
    return rule.is_additive() ? use.template operator()<BondLists<kDimension>>()
                              : use.template operator()<SiteLists<kDimension>>();
  });
}

/// The size of a workspace in 64-bit words, rounded up to whole cache lines.
template <class Lists>
EASTSIM_INLINE size_t list_workspace_words(const Lattice& lattice) {
  const size_t own = Lists::kTableWords + Lists::mark_words(lattice) + Lists::list_words(lattice);
  return sizeof(ListHeader) / 8 + (own + 7) / 8 * 8;
}

inline size_t list_workspace_words(const SpinJob& job) {
  return with_lists_for(job.rule, job.lattice,
                        [&]<class Lists>() { return list_workspace_words<Lists>(job.lattice); });
}

}  // namespace eastsim::core
