#include "cuda/common/resident_driver.hpp"

#include "engines/audit.hpp"

namespace eastsim::gpu {

void ResidentDriver::advance_on_device(std::span<Replica* const> replicas, const TimeSlice& slice) {
  resident_.select(replicas, [this](const Setup& setup) { return workspace_words(setup); });
  run_kernels(resident_, slice);
}

void ResidentDriver::launch_audited(const TimeSlice& slice, const LaunchShape& shape,
                                    std::uint32_t budget,
                                    const std::function<void()>& launch) const {
  if (slice.audit == nullptr) return launch();
  const auto take_snapshot = [&](std::uint32_t index) -> std::optional<AuditSample> {
    const core::Progress start = resident_.progress_of(index);
    if (start.done != 0) return std::nullopt;
    return AuditSample{
        [this, index, start] { return resident_.progress_of(index).events - start.events; },
        [this, index, budget, before = resident_.copy_of(index)](Driver& cpu) {
          return cpu.reproduces(before, resident_.copy_of(index), budget);
        },
        most_events(*resident_.replicas()[index]->setup, budget)};
  };
  slice.audit->launch_audited({resident_.size(), shape.blocks, shape.threads / 32}, take_snapshot,
                              launch);
}

void ResidentDriver::launch_until_done(
    const TimeSlice& slice, const LaunchShape& shape, LaunchBudget& budget,
    const std::function<void(std::uint32_t, std::uint32_t*)>& launch) const {
  Buffer<std::uint32_t> queue(1);
  do {
    queue.clear();
    launch_audited(slice, shape, budget.now(),
                   [&] { budget.spend([&](std::uint32_t now) { launch(now, queue.data()); }); });
  } while (!resident_.all_done() && !slice.over());
}

}  // namespace eastsim::gpu
