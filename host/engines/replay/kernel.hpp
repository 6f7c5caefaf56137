// The replay machine, compiled for the best instruction set of this processor.
#pragma once

#include "eastsim/core/jobs/spin_job.hpp"
#include "engines/replay/library/state.hpp"
#include "engines/replay/machine/span.hpp"

namespace eastsim::replay {

struct Chunk {
  std::uint64_t draws;
  bool is_done;
};

/// Each of these three runs a machine for at most one chunk of draws, and enlarges its stacks if it
/// has to.
Chunk record_chunk(const Library& below, core::Key key, const LevelJob& job, Record& record,
                   std::uint32_t stack_size);
Chunk span_chunk(const Library& library, core::Key key, Span span, OwnedStacks& stacks);
Chunk passage_chunk(const Library& library, core::Key key, Passage& passage, OwnedStacks& stacks);

}  // namespace eastsim::replay
