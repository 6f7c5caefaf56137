// One first passage from a lone up-spin: to sites that start down, in turn, or to one that starts
// up.
#pragma once

#include "engines/replay/machine/machine.hpp"

namespace eastsim::replay {

struct PassageJob {
  const uint32_t* marks;  ///< each site less one, rising
  uint32_t targets;       ///< one, if it starts up
  uint32_t last_site;     ///< beyond which nothing is of interest
  double first_span, end;
  int64_t* time_bits;  ///< of the first target; left alone for one that is not reached
  size_t stride;       ///< to the next target's
};

struct PassageProgress {
  double elapsed = 0;  ///< before the present span
  uint64_t target = 0;
};

/// The sentinel of a passage is its target, or watches the first.
EASTSIM_INLINE Entry passage_sentinel(uint32_t site, bool starts_up) {
  return starts_up ? Entry{0, site, 1} : far_sentinel(site);
}

/// An goal.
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
  /// Anchors on the left run on to the end of a span, so none is much longer than the passage.
  [[nodiscard]] EASTSIM_INLINE double span() const {
    return smaller(job.end - progress.elapsed,
                   progress.elapsed == 0 ? job.first_span : progress.elapsed / 2);
  }
};

}  // namespace eastsim::replay
