// What a replica does with its finished library. Each function goes on until the replica is done or
// the slice is over.
#pragma once

#include "engines/driver.hpp"
#include "engines/replay/library/shape.hpp"
#include "engines/replay/measured_region.hpp"

namespace eastsim::replay {

/// Takes a long chain from one sample time to the next.
void sample_region(Replica& replica, const Library& library, const Tuning& tuning,
                   const TimeSlice& slice);

void time_passages(Replica& replica, const Library& library, const Tuning& tuning,
                   const TimeSlice& slice);

}  // namespace eastsim::replay
