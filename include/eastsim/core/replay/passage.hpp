// One first passage from a lone up-spin: to sites that start down, in turn, or to one that starts
// up.
#pragma once

#include "eastsim/core/replay/machine.hpp"

namespace eastsim::core {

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

/// Returns Halt::leg_over or Halt::no_room unless the passage is over.
template <class Group>
EASTSIM_INLINE Halt run_passage(const Library& library, Key key, const PassageJob& job,
                                PassageProgress& progress, Stacks& stacks) {
  ReplayMachine<Group> machine(library, stacks, key);
  Halt halt = Halt::span_over;
  for (bool goes_on = true; goes_on;) {
    // Anchors on the left run on to the end of a span, so none is much longer than the passage.
    const double left = job.end - progress.elapsed;
    const double span =
        smaller(left, progress.elapsed == 0 ? job.first_span : progress.elapsed / 2);
    if (!machine.is_within_span()) {
      machine.drop_anchors_beyond(job.last_site);
      machine.begin_span(span);
    }
    halt = machine.run();
    if (halt == Halt::leg_over || halt == Halt::no_room) break;
    if (halt == Halt::span_over) {
      progress.elapsed += span;
      goes_on = span != left;
      continue;
    }
    store_for<Group>(job.time_bits + progress.target * job.stride,
                     same_bits<int64_t>(progress.elapsed + machine.sentinel().time));
    goes_on = ++progress.target < job.targets;
    if (goes_on) machine.watch(job.marks[progress.target] + 1);
  }
  stacks.state = machine.state();
  return halt;
}

}  // namespace eastsim::core
