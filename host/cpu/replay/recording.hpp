// Records a replica's library, on all the threads that are free.
#pragma once

#include "replay/basis.hpp"
#include "replay/shape.hpp"
#include "replay/state.hpp"
#include "setup/driver.hpp"

namespace eastsim::cpu {

/// Goes on until the library is whole, which it returns, or the slice is over.
bool record_library(Replica& replica, const replay::Basis& basis, const replay::Tuning& tuning,
                    const Slice& slice);

}  // namespace eastsim::cpu
