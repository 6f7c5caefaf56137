// A window of time in the lane engine: how a chain is cut into segments before it, put together
// after it, and how long the next one is. All of it depends on the chain alone, never on the order
// in which segments ran.
#pragma once

#include "eastsim/core/jobs/sampling.hpp"

namespace eastsim::core {

struct Segment {
  uint32_t first, length;
  // The rest is the outcome of the segment's latest run. The first site is bit 0.
  uint64_t up, flipped;
  uint32_t events;
  uint32_t boundary_flips;  ///< How often the last site flipped.
};

EASTSIM_INLINE uint32_t most_segments(const SpinJob& job) {
  return job.sites() <= job.segment_sites ? 1 : job.sites() / ((job.segment_sites + 1) / 2) + 3;
}

/// Finds the candidates that have the longest run of down-spins directly on their left, and returns
/// the last of them.
EASTSIM_INLINE uint32_t quietest(uint64_t up, uint64_t candidates) {
  const uint64_t after_1 = ~up << 1;
  const uint64_t after_2 = after_1 & (after_1 << 1);
  const uint64_t after_4 = after_2 & (after_2 << 2);
  const uint64_t after_8 = after_4 & (after_4 << 4);
  const uint64_t after_16 = after_8 & (after_8 << 8);
  uint32_t run = 0;
  const auto extend = [&](uint64_t after, uint32_t more) {
    const uint64_t better = candidates & (after << run);
    const uint64_t found = 0 - static_cast<uint64_t>(better != 0);
    candidates = better | (candidates & ~found);
    run += more & static_cast<uint32_t>(found);
  };
  extend(after_16 & (after_16 << 16), 32);
  extend(after_16, 16);
  extend(after_8, 8);
  extend(after_4, 4);
  extend(after_2, 2);
  extend(after_1, 1);
  return highest_bit(candidates);
}

/// Cuts a chain into segments, each of which ends at a quiet site. A `place` is a distance from the
/// start of the first segment.
class Cuts {
 public:
  EASTSIM_INLINE Cuts(const SpinJob& job, const uint64_t* up)
      : up_(up),
        sites_(job.sites()),
        longest_(job.segment_sites),
        origin_(job.ring() ? (quietest(read_sites(up, sites_, 0, 64), ~uint64_t{0}) + 1) % sites_
                           : 0) {}

  /// Calls emit(first site, length) for the segment that starts at `place`, and for those after it
  /// that start before `end`. Returns the place at which the last of them ends.
  template <class Emit>
  EASTSIM_INLINE uint32_t walk(uint32_t place, uint32_t end, Emit emit) const {
    while (place < end) {
      const uint32_t first = wrapped(origin_ + place, sites_);
      const uint32_t length = length_at(first, sites_ - place);
      EASTSIM_ASSERT(length >= 1 && length <= longest_);
      emit(first, length);
      place += length;
    }
    return place;
  }

 private:
  [[nodiscard]] EASTSIM_INLINE uint32_t length_at(uint32_t first, uint32_t rest) const {
    if (rest <= longest_) return rest;
    // The last two cuts are kept apart, so that one disturbance does not reach both.
    const bool last_cut = 2 * rest <= 3 * longest_;
    const uint32_t least = last_cut ? larger(rest - longest_, rest / 4) : (longest_ + 1) / 2;
    const uint32_t most = last_cut ? smaller(longest_, rest - rest / 4) : longest_;
    const uint64_t candidates = low_bits(most) & (~uint64_t{0} << (least - 1));
    return quietest(read_sites(up_, sites_, first, most), candidates) + 1;
  }

  const uint64_t* up_;
  uint32_t sites_, longest_, origin_;
};

/// What the segments of one chain did in a window.
struct WindowCounts {
  uint64_t events;
  uint32_t busy;  ///< The segments that had an event.
  /// The segments whose last site flipped, and that have a right neighbour.
  uint32_t flipping_boundary;
};

/// A lane's clock has 48 bits. In a window of this length it still resolves 1e-3.
inline constexpr double kLongestWindow = 0x1p38;

EASTSIM_INLINE double next_window(const SpinJob& job, double window, double span,
                                  const WindowCounts& counts) {
  const double busy = larger(counts.busy, 1U);
  const double events = static_cast<double>(larger(counts.events, uint64_t{1})) / busy;
  // A run can pause only between windows, so the longest chains take shorter ones.
  const double aim = smaller(2000.0, 0x1p27 / busy);
  // A repair travels right until it meets a silent cut, and a short ring has few cuts to offer.
  const double share_aim = 0.3 * busy / (busy + 4);
  const double by_cuts = counts.flipping_boundary == 0 && 32 * events < aim
                             ? 3.0
                             : 1.5 / (1 + 0.5 * counts.flipping_boundary / (busy * share_aim));
  const double by_floor = smaller(1.5, 0.5 * job.segment_sites / events);
  const double factor = smaller(aim / events, larger(by_cuts, by_floor));
  // If a sample time cut the window short, that is no reason to shorten the next one.
  const double next = factor < 1 ? span * factor : larger(window, span * factor);
  return job.rates.up > 0 ? smaller(next, double{kLongestWindow}) : next;
}

/// Writes a finished segment back to the replica. write(plane, values) has to store the segment's
/// sites in a bit plane.
template <class Write>
EASTSIM_INLINE void commit_segment(const SpinJob& job, const ReplicaView& replica,
                                   const Segment& segment, WindowCounts& counts, Write write) {
  if (segment.events == 0) return;
  write(replica.words + job.plane(Plane::up), segment.up);
  write(replica.words + job.plane(Plane::flipped), segment.flipped);
  if (job.watch == Watch::every_flip) {
    EASTSIM_NO_UNROLL
    for (uint32_t i = 0; i < segment.length; ++i)
      job.get<Uptimes>().keep_window(job.lattice, replica, wrapped(segment.first + i, job.sites()));
  }
  counts.events += segment.events;
  ++counts.busy;
  if (segment.boundary_flips != 0) ++counts.flipping_boundary;
}

/// Ends a window once every segment is committed. Only the leader's counts are read.
template <class Group>
EASTSIM_INLINE void close_window(const SpinJob& job, const ReplicaView& replica,
                                 const WindowCounts& counts) {
  Progress& progress = *replica.progress;
  const double span = window_span(job, progress);
  const bool sample_due = span >= progress.until(job.schedule.times[progress.sample]);
  Group::sync();
  if (Group::leader()) {
    progress.advance(span);
    progress.window = next_window(job, progress.window, span, counts);
    progress.events += counts.events;
    ++progress.step;
    if (job.stop == Stop::at_passage) {
      const auto& passages = job.get<PassageTimes>();
      progress.done = passages.is_passed(replica.tallies, passages.targets - 1) ? 1 : 0;
    }
  }
  Group::sync();
  if (sample_due) take_sample<Group>(job, replica);
}

}  // namespace eastsim::core
