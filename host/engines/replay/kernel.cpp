#include "engines/replay/kernel.hpp"

// Highway compiles this file once for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engines/replay/kernel.cpp"
#include <hwy/foreach_target.h>

#include "cpu/vector_group-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace eastsim::replay::HWY_NAMESPACE {

using Machine = ReplayMachine<cpu::HWY_NAMESPACE::VectorGroup>;

[[gnu::flatten]] Halt run_record(const Library& library, core::Key key, Recording& goal,
                                 Stacks& stacks) {
  return run_chunk<Machine>(library, key, goal, stacks);
}

[[gnu::flatten]] Halt run_span(const Library& library, core::Key key, Span& goal, Stacks& stacks) {
  return run_chunk<Machine>(library, key, goal, stacks);
}

[[gnu::flatten]] Halt run_passage(const Library& library, core::Key key, Passage& goal,
                                  Stacks& stacks) {
  return run_chunk<Machine>(library, key, goal, stacks);
}

}  // namespace eastsim::replay::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace eastsim::replay {
namespace {

template <class MakeRoom, class Run>
Chunk with_room(OwnedStacks& stacks, MakeRoom make_room, Run run) {
  const std::uint64_t before = stacks.state.draws;
  Halt halt = Halt::no_room;
  while (halt == Halt::no_room) {
    make_room();
    Stacks view = stacks.view();
    halt = run(view);
    stacks.state = view.state;
  }
  return {stacks.state.draws - before, halt == Halt::done};
}

}  // namespace

HWY_EXPORT(run_record);
HWY_EXPORT(run_span);
HWY_EXPORT(run_passage);

Chunk record_chunk(const Library& below, core::Key key, const LevelJob& job, Record& record,
                   std::uint32_t stack_size) {
  const Chunk chunk = with_room(
      record.stacks, [&] { record.make_room(job, below.room, stack_size); },
      [&](Stacks& view) {
        Recording goal{job,
                       {record.hits.data(), record.entries.data(), record.spins.data(),
                        static_cast<std::uint32_t>(record.entries.size()),
                        static_cast<std::uint32_t>(record.spins.size())},
                       record.progress};
        const Halt halt = HWY_DYNAMIC_DISPATCH(run_record)(below, key, goal, view);
        record.progress = goal.progress;
        return halt;
      });
  if (chunk.is_done) record.close();
  return chunk;
}

Chunk span_chunk(const Library& library, core::Key key, Span span, OwnedStacks& stacks) {
  return with_room(
      stacks, [&] { stacks.make_room(library.room); },
      [&](Stacks& view) { return HWY_DYNAMIC_DISPATCH(run_span)(library, key, span, view); });
}

Chunk passage_chunk(const Library& library, core::Key key, Passage& passage, OwnedStacks& stacks) {
  return with_room(
      stacks, [&] { stacks.make_room(library.room); },
      [&](Stacks& view) { return HWY_DYNAMIC_DISPATCH(run_passage)(library, key, passage, view); });
}

}  // namespace eastsim::replay
#endif
