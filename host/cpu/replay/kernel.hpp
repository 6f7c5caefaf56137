// The replay machine, compiled for the best instruction set of this processor.
#pragma once

#include "eastsim/core/chain/job.hpp"
#include "eastsim/core/replay/span.hpp"
#include "replay/state.hpp"

namespace eastsim::cpu {

/// These make room as they need it, and return after one leg at most.
void record_leg(const core::LevelJob& job, core::Key key, replay::Record& record,
                std::uint32_t stack_size);
core::Halt span_leg(const core::Library& library, core::Key key, const core::Span& span,
                    replay::OwnedStacks& stacks);
core::Halt passage_leg(const core::Library& library, core::Key key, const core::PassageJob& job,
                       core::PassageProgress& progress, replay::OwnedStacks& stacks);

/// core::take_sample().
void sample_planes(const core::ChainJob& job, const core::ReplicaView& replica);

}  // namespace eastsim::cpu
