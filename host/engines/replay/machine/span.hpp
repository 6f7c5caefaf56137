// One span of time on a long chain, from one sample to the next.
#pragma once

#include "engines/replay/machine/machine.hpp"

namespace eastsim::replay {

/// The goal of a machine that runs one span. It begins the span unless that is under way.
struct Span {
  double length;
  uint32_t last_site;  ///< Anchors beyond this site are dropped.

  template <class Machine>
  EASTSIM_INLINE Halt after(Machine& machine, Halt halt) const {
    if (ends_chunk(halt)) return halt;
    if (halt == Halt::span_over) return Halt::done;
    if (halt == Halt::first_flip && machine.watched() > last_site) machine.watch(kFarSite);
    if (!machine.is_within_span()) {
      machine.drop_anchors_beyond(last_site);
      machine.begin_span(length);
    }
    return Halt::none;
  }
};

}  // namespace eastsim::replay
