// Records a replica's library, on all the threads that are free.
#pragma once

#include "engines/driver.hpp"
#include "engines/replay/library/exact_zones.hpp"
#include "engines/replay/library/shape.hpp"
#include "engines/replay/library/state.hpp"

namespace eastsim::replay {

/// Records until the library is complete or the slice is over. Returns whether it is complete.
bool record_library(Replica& replica, const ExactZones& exact_zones, const Tuning& tuning,
                    const TimeSlice& slice);

}  // namespace eastsim::replay
