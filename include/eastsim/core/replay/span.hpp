// One span of time on a long chain, from one sample to the next.
#pragma once

#include "eastsim/core/replay/machine.hpp"

namespace eastsim::core {

struct Span {
  double length;
  uint32_t last_site;  ///< beyond which nothing is of interest
};

/// Begins the span unless it is under way, and runs until it or the leg is over, or room is short.
template <class Group>
EASTSIM_INLINE Halt run_span(const Library& library, Key key, const Span& span, Stacks& stacks) {
  ReplayMachine<Group> machine(library, stacks, key);
  if (!machine.is_within_span()) {
    machine.drop_anchors_beyond(span.last_site);
    machine.begin_span(span.length);
  }
  Halt halt = Halt::first_flip;
  while ((halt = machine.run()) == Halt::first_flip) {
    if (machine.watched() > span.last_site) machine.watch(kFarSite);
  }
  stacks.state = machine.state();
  return halt;
}

}  // namespace eastsim::core
