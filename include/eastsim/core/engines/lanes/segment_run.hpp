// Takes one segment through one window: loads it into a lane, and handles whatever interrupts
// step().
//
// The outcome is a pure function of the input, which is the flip times of the neighbour on the
// left. The output up to any time depends only on the input before that time, even after rounding.
// Repairs round a ring therefore reach the same fixed point in any order.
#pragma once

#include "eastsim/core/engines/lanes/segment_step.hpp"
#include "eastsim/core/engines/lanes/window.hpp"

namespace eastsim::core {

using ScalarLane = Lane<uint32_t, float>;

/// Exchanges the bits in `mask` with those `distance` above them.
EASTSIM_INLINE uint64_t exchanged(uint64_t word, uint64_t mask, uint32_t distance) {
  const uint64_t differing = (word ^ (word >> distance)) & mask;
  return word ^ differing ^ (differing << distance);
}

EASTSIM_INLINE SplitSites<uint32_t> split(uint64_t word) {
  word = exchanged(word, 0x2222222222222222, 1);
  word = exchanged(word, 0x0C0C0C0C0C0C0C0C, 2);
  word = exchanged(word, 0x00F000F000F000F0, 4);
  word = exchanged(word, 0x0000FF000000FF00, 8);
  word = exchanged(word, 0x00000000FFFF0000, 16);
  return {static_cast<uint32_t>(word), static_cast<uint32_t>(word >> 32)};
}

EASTSIM_INLINE uint64_t joined(const SplitSites<uint32_t>& halves) {
  uint64_t word = (uint64_t{halves.odd} << 32) | halves.even;
  word = exchanged(word, 0x00000000FFFF0000, 16);
  word = exchanged(word, 0x0000FF000000FF00, 8);
  word = exchanged(word, 0x00F000F000F000F0, 4);
  word = exchanged(word, 0x0C0C0C0C0C0C0C0C, 2);
  return exchanged(word, 0x2222222222222222, 1);
}

EASTSIM_INLINE SplitSites<uint32_t> only_site(uint32_t place) {
  return {(~place & 1) << (place / 2), (place & 1) << (place / 2)};
}

/// Flip times, measured from the start of the window, in order.
struct FlipTimes {
  const double* times;
  uint32_t count;
};

class SegmentRun {
 public:
  /// Loads segment number `index` of the chain. Returns false if nothing can happen in it, in which
  /// case it is finished and needs no lane.
  EASTSIM_INLINE bool start(const SpinJob& job, const ReplicaView& replica, uint32_t index,
                            Segment& segment, FlipTimes input, ScalarLane& lane) {
    const uint32_t first = segment.first;
    const uint32_t length = segment.length;
    EASTSIM_EXPECT(length >= 1 && length <= kLongestSegment && first < job.sites());
    const auto sites_in = [&](Plane plane) {
      return read_sites(replica.words + job.plane(plane), job.sites(), first, length)
             << (64 - length);
    };
    const uint64_t left = first != 0 || job.ring()
                              ? bit_at(replica.words + job.plane(Plane::up),
                                       wrapped(first + job.sites() - 1, job.sites()))
                              : 1;
    const uint64_t up = sites_in(Plane::up);
    const uint64_t flipped = sites_in(Plane::flipped);
    uint64_t noted = 0;
    if (job.watch == Watch::first_flips) noted = sites_in(Plane::origin) & ~flipped;
    if (job.watch == Watch::every_flip) noted = ~uint64_t{0} << (64 - length);
    for (uint64_t rest = noted; rest != 0; rest &= rest - 1) {
      forget_flips(job, replica, site_at(job, segment, lowest_bit(rest)));
    }
    segment.events = 0;
    segment.boundary_flips = 0;
    span_ = window_span(job, *replica.progress);
    if (span_ == 0 || ((right_of(up) | left) == 0 && input.count == 0)) return false;

    const Progress& progress = *replica.progress;
    const RandomBlock seed = philox(
        job.key, counter_of(Stream::segments, progress.replica, (progress.step << 26) | index));
    lane.spins = {split(up), {0, 0}, split(flipped)};
    lane.mobile_first = left != 0 ? only_site(64 - length) : SplitSites<uint32_t>{0, 0};
    lane.random = {seed.a, seed.b, seed.c, seed.d};
    noted_ = noted == 0 ? SplitSites<uint32_t>{0, 0} : split(noted);
    const bool has_right = job.ring() || first + length < job.sites();
    boundary_ = has_right ? 1U << 31 : 0;
    lane.watched = {noted_.even, noted_.odd | boundary_};
    seen_ = lane.spins.up;
    input_ = input;
    stops_ = 0;
    last_output_ = 0;
    restart_clock(0, lane);
    return true;
  }

  /// Handles a lane that step() has interrupted, `steps` calls after the start. It passes each flip
  /// of the last site to output(time). Returns true once the window is over, and the segment has
  /// its outcome.
  template <class Output>
  EASTSIM_INLINE bool resume(const SpinJob& job, const ReplicaView& replica, Segment& segment,
                             uint32_t steps, ScalarLane& lane, Output output) {
    if (goes_on(job, replica, segment, lane, output)) return false;
    finish(job.rates, segment, steps, lane);
    return true;
  }

  /// This and finish() are the two halves of resume(). It returns false once the window is over.
  template <class Output>
  EASTSIM_INLINE bool goes_on(const SpinJob& job, const ReplicaView& replica, Segment& segment,
                              ScalarLane& lane, Output output) {
    const SplitSites<uint32_t> flips = (lane.spins.up ^ seen_) & lane.watched;
    if ((flips.even | flips.odd) != 0) {
      report(job, replica, segment, flips, lane, output);
    } else if (input_.count != 0) {
      ++stops_;
      --input_.count;
      restart_clock(*input_.times++, lane);
      flip_neighbour(job.rates, segment, lane);
    } else {
      return false;
    }
    seen_ = lane.spins.up;
    return true;
  }

  EASTSIM_INLINE void finish(const Rates& rates, Segment& segment, uint32_t steps,
                             ScalarLane& lane) const {
    while ((lane.spins.folded.even | lane.spins.folded.odd) != 0) {
      const SplitSites<uint32_t> folded = lane.spins.folded;
      const uint32_t either = folded.even | folded.odd;
      const uint32_t lowest = either & (0 - either);
      reveal_site(rates, {lowest, lowest}, lane);
    }
    segment.up = joined(lane.spins.up) >> (64 - segment.length);
    segment.flipped = joined(lane.spins.flipped) >> (64 - segment.length);
    segment.events = steps - stops_ - 1;
  }

 private:
  EASTSIM_INLINE static uint32_t site_at(const SpinJob& job, const Segment& segment,
                                         uint32_t place) {
    return wrapped(segment.first + (place + segment.length - 64), job.sites());
  }

  EASTSIM_INLINE static void reveal_site(const Rates& rates, const SplitSites<uint32_t>& site,
                                         ScalarLane& lane) {
    const uint32_t heads = rates.reveals_up(lane.random.next()) ? ~0U : 0U;
    reveal(lane.spins, site, {heads, heads});
  }

  EASTSIM_INLINE static void flip_neighbour(const Rates& rates, const Segment& segment,
                                            ScalarLane& lane) {
    const SplitSites<uint32_t> first = only_site(64 - segment.length);
    lane.mobile_first = lane.mobile_first ^ first;
    reveal_site(rates, first, lane);
  }

  /// The margin exceeds every rounding in step(), so a stop never cancels an event that is not
  /// strictly later than it.
  EASTSIM_INLINE void restart_clock(double now, ScalarLane& lane) {
    const double stop = input_.count != 0 ? *input_.times : span_;
    const double gap = (stop - now) * (1 + 0x1p-44) + stop * 0x1p-51;
    last_stop_ = now;
    lane.elapsed = 0;
    lane.excess = 0;
    lane.gap = static_cast<float>(gap);
    lane.gap_low = static_cast<float>(gap - lane.gap);
  }

  template <class Output>
  EASTSIM_INLINE void report(const SpinJob& job, const ReplicaView& replica, Segment& segment,
                             const SplitSites<uint32_t>& flips, ScalarLane& lane, Output output) {
    const double time = last_stop_ + (static_cast<double>(lane.elapsed) - lane.excess);
    const SplitSites<uint32_t> news = flips & noted_;
    if ((news.even | news.odd) != 0) {
      const uint32_t place = 2 * lowest_bit(news.even | news.odd) + (news.odd != 0 ? 1 : 0);
      const SplitSites<uint32_t> now_up = news & lane.spins.up;
      note_flip(job, replica, site_at(job, segment, place), (now_up.even | now_up.odd) != 0,
                replica.progress->after(smaller(time, span_)));
      if (job.watch == Watch::first_flips) noted_ = noted_ & ~news;
      lane.watched = {noted_.even, noted_.odd | boundary_};
    }
    if ((flips.odd & boundary_) == 0) return;
    if (segment.length == job.sites()) {
      // A ring in one piece is its own left neighbour, so it needs no list of flip times.
      flip_neighbour(job.rates, segment, lane);
      return;
    }
    const auto just_after_stop = same_bits<double>(same_bits<uint64_t>(last_stop_) + 1);
    last_output_ = larger(time, larger(last_output_, just_after_stop));
    output(last_output_);
    ++segment.boundary_flips;
  }

  FlipTimes input_{};
  double span_ = 0;
  double last_stop_ = 0;
  double last_output_ = 0;
  SplitSites<uint32_t> seen_{};   ///< The up-spins at the last interruption.
  SplitSites<uint32_t> noted_{};  ///< The sites whose next flip goes into the tallies.
  uint32_t boundary_ = 0;  ///< The bit of the last site if a segment follows it, or else zero.
  uint32_t stops_ = 0;
};

}  // namespace eastsim::core
