#include "cpu/replay/kernel.hpp"

#include <stdexcept>

#include "eastsim/core/chain/tallies.hpp"

// Highway compiles this file once for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "cpu/replay/kernel.cpp"
#include <hwy/foreach_target.h>

#include "cpu/vector_group-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace eastsim::cpu::HWY_NAMESPACE {

[[gnu::flatten]] core::LegEnd run_record(const core::LevelJob& job, core::Key key,
                                         core::RecordProgress& progress, core::Stacks& stacks,
                                         const core::RecordStorage& storage) {
  core::RecordLeg<VectorGroup> leg(job, key, progress, stacks, storage);
  const core::LegEnd end = leg.run();
  progress = leg.progress();
  stacks.state = leg.state();
  return end;
}

[[gnu::flatten]] core::Halt run_chain_span(const core::Library& library, core::Key key,
                                           const core::Span& span, core::Stacks& stacks) {
  return core::run_span<VectorGroup>(library, key, span, stacks);
}

[[gnu::flatten]] core::Halt run_one_passage(const core::Library& library, core::Key key,
                                            const core::PassageJob& job,
                                            core::PassageProgress& progress, core::Stacks& stacks) {
  return core::run_passage<VectorGroup>(library, key, job, progress, stacks);
}

[[gnu::flatten]] void measure_planes(const core::ChainJob& job, const core::ReplicaView& replica) {
  core::take_sample<VectorGroup>(job, replica);
}

}  // namespace eastsim::cpu::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace eastsim::cpu {
namespace {

/// Makes room for the stacks after the `used` items, and returns the size.
template <class Item>
std::uint32_t room_in(std::vector<Item>& items, std::uint32_t used, std::uint32_t stack_size) {
  if (items.size() < used + std::size_t{stack_size})
    items.resize(2 * (used + std::size_t{stack_size}));
  return static_cast<std::uint32_t>(items.size());
}

template <class Item>
void trim(std::vector<Item>& items, std::uint32_t used) {
  items = std::vector<Item>(items.begin(), items.begin() + used);
}

template <class Run>
core::Halt with_room(const core::Library& library, replay::OwnedStacks& stacks, Run run) {
  core::Halt halt = core::Halt::no_room;
  while (halt == core::Halt::no_room) {
    stacks.make_room(library.room);
    core::Stacks view = stacks.view();
    halt = run(view);
    stacks.state = view.state;
  }
  return halt;
}

}  // namespace

HWY_EXPORT(run_record);
HWY_EXPORT(run_chain_span);
HWY_EXPORT(run_one_passage);
HWY_EXPORT(measure_planes);

void record_leg(const core::LevelJob& job, core::Key key, replay::Record& record,
                std::uint32_t stack_size) {
  core::RecordProgress& progress = record.progress;
  if (record.hits.empty()) {
    record.stacks = {{core::far_sentinel(job.widths.at(0) + 1)}, stack_size};
    record.hits.resize(job.widths.count);
  }
  core::LegEnd end = core::LegEnd::no_room;
  while (end == core::LegEnd::no_room) {
    record.stacks.make_room(job.below.room);
    core::Stacks stacks = record.stacks.view();
    if (stacks.size > UINT16_MAX)
      throw std::length_error("a record's stacks are too deep for a hit");
    const std::uint32_t entries = room_in(record.entries, progress.entries, stacks.size);
    const std::uint32_t spins = room_in(record.spins, progress.spins, stacks.size);
    end = HWY_DYNAMIC_DISPATCH(run_record)(
        job, key, progress, stacks,
        {record.hits.data(), record.entries.data(), record.spins.data(), entries, spins});
    record.stacks.state = stacks.state;
  }
  if (end != core::LegEnd::done) return;
  record.is_done = 1;
  trim(record.stacks.entries, 0);
  trim(record.entries, progress.entries);
  trim(record.spins, progress.spins);
}

core::Halt span_leg(const core::Library& library, core::Key key, const core::Span& span,
                    replay::OwnedStacks& stacks) {
  return with_room(library, stacks, [&](core::Stacks& view) {
    return HWY_DYNAMIC_DISPATCH(run_chain_span)(library, key, span, view);
  });
}

core::Halt passage_leg(const core::Library& library, core::Key key, const core::PassageJob& job,
                       core::PassageProgress& progress, replay::OwnedStacks& stacks) {
  return with_room(library, stacks, [&](core::Stacks& view) {
    return HWY_DYNAMIC_DISPATCH(run_one_passage)(library, key, job, progress, view);
  });
}

void sample_planes(const core::ChainJob& job, const core::ReplicaView& replica) {
  HWY_DYNAMIC_DISPATCH(measure_planes)(job, replica);
}

}  // namespace eastsim::cpu
#endif
