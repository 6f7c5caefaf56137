// The replay machine, compiled for the best instruction set of this processor.
#pragma once

#include "eastsim/core/chain/job.hpp"
#include "eastsim/core/replay/span.hpp"
#include "replay/state.hpp"

namespace eastsim::cpu {

inline constexpr std::uint64_t kNoPause = core::Stacks().pause_at;

struct Leg {
  std::uint64_t draws;
  bool is_done;
};

/// These make room as they need it, and return after one leg at most.
Leg record_leg(const core::Library& below, core::Key key, const core::LevelJob& job,
               replay::Record& record, std::uint32_t stack_size, std::uint64_t pause_at = kNoPause);
Leg span_leg(const core::Library& library, core::Key key, core::Span span,
             replay::OwnedStacks& stacks, std::uint64_t pause_at = kNoPause);
Leg passage_leg(const core::Library& library, core::Key key, core::Passage& passage,
                replay::OwnedStacks& stacks, std::uint64_t pause_at = kNoPause);

/// core::take_sample().
void sample_planes(const core::ChainJob& job, const core::ReplicaView& replica);

}  // namespace eastsim::cpu
