// The parts of the fold engine that gain from vectors. Their results are the same with any
// instruction set.
#pragma once

#include "eastsim/core/base/event_draws.hpp"
#include "eastsim/core/jobs/spin_job.hpp"

namespace eastsim::folds {

void seed(core::EventDraws& draws, core::Key key, const core::Progress& progress);
void refill(core::EventDraws& draws);
void take_sample(const core::SpinJob& job, const core::ReplicaView& replica);

}  // namespace eastsim::folds
