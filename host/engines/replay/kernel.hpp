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

/// These make room as they need it, and return after one chunk at most.
Chunk record_chunk(const Library& below, core::Key key, const LevelJob& job, Record& record,
                   std::uint32_t stack_size);
Chunk span_chunk(const Library& library, core::Key key, Span span, OwnedStacks& stacks);
Chunk passage_chunk(const Library& library, core::Key key, Passage& passage, OwnedStacks& stacks);

}  // namespace eastsim::replay
