#include "engines/lists/driver.hpp"

#include <new>
#include <utility>

#include "eastsim/core/engines/lists/run.hpp"

// Highway compiles this file once for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engines/lists/driver.cpp"
#include <hwy/foreach_target.h>

#include "cpu/vector_group-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace eastsim::cpu::HWY_NAMESPACE {

[[gnu::noinline]] void sample_of_lists(const core::SpinJob& job, const core::ReplicaView& replica) {
  core::take_sample<VectorGroup>(job, replica);
}

template <class Lists>
[[gnu::flatten, gnu::noinline]] void run_epoch_with(const core::SpinJob& job,
                                                    const core::ReplicaView& replica,
                                                    std::uint64_t* workspace) {
  core::ListRun<VectorGroup, Lists>(job, replica, workspace).run_epoch([&] {
    sample_of_lists(job, replica);
  });
}

void run_epoch_with_any_lists(const core::SpinJob& job, const core::ReplicaView& replica,
                              std::uint64_t* workspace) {
  core::with_lists_for(job.rule, job.lattice, []<class Lists>() { return &run_epoch_with<Lists>; })(
      job, replica, workspace);
}

}  // namespace eastsim::cpu::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace eastsim::cpu {

HWY_EXPORT(run_epoch_with_any_lists);

void ListDriver::advance(std::span<Replica* const> replicas, const TimeSlice& slice) {
  for (Replica* replica : replicas) {
    while (!replica->done()) {
      run_epoch(*replica, slice);
      if (slice.over()) return;
    }
  }
}

bool ListDriver::reproduces(Replica before, const Replica& after, std::uint32_t epochs) {
  for (; epochs != 0 && !before.done(); --epochs) run_epoch(before, {});
  return same_bits(before, after);
}

void ListDriver::run_epoch(Replica& replica, const TimeSlice& slice) {
  const core::SpinJob job = replica.setup->spin_job();
  if (const std::size_t words = core::list_workspace_words(job); words > words_) {
    auto room = hwy::AllocateAligned<std::uint64_t>(words);
    if (room == nullptr) throw std::bad_alloc();
    workspace_ = std::move(room);
    words_ = words;
  }
  if (replica.setup->records_flips()) return recorder_.run_epoch(replica, workspace_.get(), slice);
  HWY_DYNAMIC_DISPATCH(run_epoch_with_any_lists)(job, replica.view(), workspace_.get());
}

}  // namespace eastsim::cpu
#endif
