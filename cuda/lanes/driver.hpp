// The lane engine on one GPU.
#pragma once

#include "cuda/common/resident_driver.hpp"
#include "cuda/lanes/windows.hpp"

namespace eastsim::gpu {

class LaneDriver final : public ResidentDriver {
 public:
  explicit LaneDriver(int device, const LaneTuning& tuning = {})
      : ResidentDriver(device, {4096, 32}), tuning_(tuning) {}

  [[nodiscard]] std::string kernel_for(const Setup& setup) const override {
    return setup.spin_job().sites() > tuning_.longest_cut_alone ? "lanes, cut in ranges" : "lanes";
  }

  [[nodiscard]] const LaneStatistics& statistics() const { return statistics_; }

 private:
  void run_kernels(const ResidentReplicas& resident, const TimeSlice& slice) override {
    LaneWindows windows(resident, tuning_, 2 * latest_flips_);
    // A chain's segments run all over the grid. Only the step that closes its window belongs to one
    // warp, so the audit goes by that step's shape.
    const LaunchShape shape = lane_shape(LaneStep::close).packed_for(resident.size());
    do {
      launch_audited(slice, shape, 0, [&] {
        windows.pass_one(statistics_);
        wait_for_device();
      });
    } while (!resident.all_done() && !slice.over());
    latest_flips_ = windows.pool_used();
  }

  /// A call cannot end inside a window, so it takes no more segments than two launches can run.
  [[nodiscard]] std::size_t most_at_once(std::span<Replica* const> replicas) const override {
    const std::size_t most = std::size_t{2} * segments_in_launch();
    std::size_t count = 0;
    for (std::size_t segments = 0; count < replicas.size() && segments < most; ++count)
      segments += replicas[count]->setup->spin_job().words();
    return count;
  }

  /// A window aims at 2000 events for each segment.
  [[nodiscard]] std::uint64_t most_events(const Setup& setup,
                                          std::uint32_t /*budget*/) const override {
    return std::uint64_t{8000} * core::most_segments(setup.spin_job());
  }

  void make_room() override { latest_flips_ = 0; }

  LaneTuning tuning_;
  LaneStatistics statistics_;
  std::uint64_t latest_flips_ = 0;
};

}  // namespace eastsim::gpu
