// Whether the disk has room for a run.
#pragma once

#include "run/forecast.hpp"

namespace eastsim {

/// Throws BadInput if the tables and the saved spins and flips would not fit in `options.out`, and
/// warns if the checkpoints would not. A full disk does those no harm, and the run may never write
/// any.
void check_room(const Plan& plan, const Forecast& cost, const RunOptions& options);

}  // namespace eastsim
