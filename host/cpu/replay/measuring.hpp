// What a replica does with its library. Each goes on until it is done or the slice is over.
#pragma once

#include "replay/shape.hpp"
#include "setup/driver.hpp"

namespace eastsim::cpu {

/// Takes a long chain from one sample time to the next.
void sample_stretch(Replica& replica, const core::Library& library, const replay::Tuning& tuning,
                    const Slice& slice);

/// One passage times every distance that starts down. A distance that starts up has its own.
void time_passages(Replica& replica, const core::Library& library, const replay::Tuning& tuning,
                   const Slice& slice);

}  // namespace eastsim::cpu
