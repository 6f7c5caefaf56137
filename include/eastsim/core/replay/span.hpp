// One span of time on a chain, which is all that a replica's measurements ask of the machine.
#pragma once

#include "eastsim/core/replay/machine.hpp"

namespace eastsim::core {

struct Span {
  double length;
  uint32_t last_site;  ///< beyond which nothing is of interest
  uint32_t watched;    ///< a first flip from here on halts the machine
};

/// Begins the span unless it is under way, and runs to the next halt that matters.
template <class Group>
EASTSIM_INLINE Halt run_span(const Library& library, Key key, const Span& span, Stacks& stacks) {
  ReplayMachine<Group> machine(library, stacks, key);
  if (!machine.is_within_span()) {
    machine.drop_anchors_beyond(span.last_site);
    machine.begin_span(span.length);
  }
  Halt halt = machine.run();
  while (halt == Halt::first_flip && kFarSite - machine.sentinel().mark < span.watched)
    halt = machine.run();
  stacks.state = machine.state();
  return halt;
}

}  // namespace eastsim::core
