// What a replica does with its library, until it is done or the slice is over.
#pragma once

#include "replay/shape.hpp"
#include "replay/stretch.hpp"
#include "setup/driver.hpp"

namespace eastsim::cpu {

/// Of a chain whose span is over.
void take_sample(const replay::Stretch& stretch, Replica& replica);

/// Takes a long chain from one sample time to the next.
void sample_stretch(Replica& replica, const core::Library& library, const replay::Tuning& tuning,
                    const Slice& slice);

void time_passages(Replica& replica, const core::Library& library, const replay::Tuning& tuning,
                   const Slice& slice);

}  // namespace eastsim::cpu
