#include "cpu/replay/kernel.hpp"

#include "eastsim/core/chain/tallies.hpp"

// Highway compiles this file once for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "cpu/replay/kernel.cpp"
#include <hwy/foreach_target.h>

#include "cpu/vector_group-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace eastsim::cpu::HWY_NAMESPACE {

using Machine = core::ReplayMachine<VectorGroup>;

[[gnu::flatten]] core::Halt run_record(const core::Library& library, core::Key key,
                                       core::Recording& errand, core::Stacks& stacks) {
  return core::run_leg<Machine>(library, key, errand, stacks);
}

[[gnu::flatten]] core::Halt run_span(const core::Library& library, core::Key key,
                                     core::Span& errand, core::Stacks& stacks) {
  return core::run_leg<Machine>(library, key, errand, stacks);
}

[[gnu::flatten]] core::Halt run_passage(const core::Library& library, core::Key key,
                                        core::Passage& errand, core::Stacks& stacks) {
  return core::run_leg<Machine>(library, key, errand, stacks);
}

[[gnu::flatten]] void measure_planes(const core::ChainJob& job, const core::ReplicaView& replica) {
  core::take_sample<VectorGroup>(job, replica);
}

}  // namespace eastsim::cpu::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace eastsim::cpu {
namespace {

template <class MakeRoom, class Run>
Leg with_room(replay::OwnedStacks& stacks, std::uint64_t pause_at, MakeRoom make_room, Run run) {
  const std::uint64_t before = stacks.state.draws;
  core::Halt halt = core::Halt::no_room;
  while (halt == core::Halt::no_room) {
    make_room();
    core::Stacks view = stacks.view();
    view.pause_at = pause_at;
    halt = run(view);
    stacks.state = view.state;
  }
  return {stacks.state.draws - before, halt == core::Halt::done};
}

}  // namespace

HWY_EXPORT(run_record);
HWY_EXPORT(run_span);
HWY_EXPORT(run_passage);
HWY_EXPORT(measure_planes);

Leg record_leg(const core::Library& below, core::Key key, const core::LevelJob& job,
               replay::Record& record, std::uint32_t stack_size, std::uint64_t pause_at) {
  const Leg leg = with_room(
      record.stacks, pause_at, [&] { record.make_room(job, below.room, stack_size); },
      [&](core::Stacks& view) {
        core::Recording errand{job,
                               {record.hits.data(), record.entries.data(), record.spins.data(),
                                static_cast<std::uint32_t>(record.entries.size()),
                                static_cast<std::uint32_t>(record.spins.size())},
                               record.progress};
        const core::Halt halt = HWY_DYNAMIC_DISPATCH(run_record)(below, key, errand, view);
        record.progress = errand.progress;
        return halt;
      });
  if (leg.is_done) record.close();
  return leg;
}

Leg span_leg(const core::Library& library, core::Key key, core::Span span,
             replay::OwnedStacks& stacks, std::uint64_t pause_at) {
  return with_room(
      stacks, pause_at, [&] { stacks.make_room(library.room); },
      [&](core::Stacks& view) { return HWY_DYNAMIC_DISPATCH(run_span)(library, key, span, view); });
}

Leg passage_leg(const core::Library& library, core::Key key, core::Passage& passage,
                replay::OwnedStacks& stacks, std::uint64_t pause_at) {
  return with_room(
      stacks, pause_at, [&] { stacks.make_room(library.room); },
      [&](core::Stacks& view) {
        return HWY_DYNAMIC_DISPATCH(run_passage)(library, key, passage, view);
      });
}

void sample_planes(const core::ChainJob& job, const core::ReplicaView& replica) {
  HWY_DYNAMIC_DISPATCH(measure_planes)(job, replica);
}

}  // namespace eastsim::cpu
#endif
