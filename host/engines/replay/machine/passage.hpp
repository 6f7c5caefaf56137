// One passage from a lone up-spin. It times the first flips of several sites that start down, one
// after another, or that of a single site that starts up.
#pragma once

#include "engines/replay/machine/machine.hpp"

namespace eastsim::replay {

struct PassageJob {
  const uint32_t* marks;  ///< The site of each target, less one, in rising order.
  uint32_t targets;       ///< The number of targets. It is 1 if the target starts up.
  uint32_t last_site;     ///< Anchors beyond this site are dropped.
  double first_span, end;
  /// Where the first target's time goes. The time of a target that is not reached is not written.
  int64_t* time_bits;
  size_t stride;  ///< The distance from one target's time to the next one's.
};

struct PassageProgress {
  double elapsed = 0;  ///< The time before the present span began.
  uint64_t target = 0;
};

/// A target that starts up is itself the sentinel. Otherwise a far sentinel watches the first
/// target.
EASTSIM_INLINE Entry passage_sentinel(uint32_t site, bool starts_up) {
  return starts_up ? Entry{0, site, 1} : far_sentinel(site);
}

/// The goal of a machine that times one passage. See machine.hpp for what a goal is.
struct Passage {
  PassageJob job;
  PassageProgress progress;

  template <class Machine>
  EASTSIM_INLINE Halt after(Machine& machine, Halt halt) {
    if (ends_chunk(halt)) return halt;
    if (halt == Halt::span_over) {
      const bool was_last = span() == job.end - progress.elapsed;
      progress.elapsed += span();
      if (was_last) return Halt::done;
    } else if (halt != Halt::none) {
      job.time_bits[progress.target * job.stride] =
          same_bits<int64_t>(progress.elapsed + machine.sentinel().time);
      if (++progress.target == job.targets) return Halt::done;
      machine.watch(job.marks[progress.target] + 1);
    }
    if (!machine.is_within_span()) {
      machine.drop_anchors_beyond(job.last_site);
      machine.begin_span(span());
    }
    return Halt::none;
  }

 private:
  /// The length of the next span. Anchors on the left always run to the end of a span, so spans
  /// grow only in step with the time so far.
  [[nodiscard]] EASTSIM_INLINE double span() const {
    return smaller(job.end - progress.elapsed,
                   progress.elapsed == 0 ? job.first_span : progress.elapsed / 2);
  }
};

}  // namespace eastsim::replay
