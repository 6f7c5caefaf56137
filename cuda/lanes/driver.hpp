// The lane engine on one GPU.
#pragma once

#include "cuda/device_driver.hpp"
#include "cuda/lanes/windows.hpp"

namespace eastsim::gpu {

class LaneDriver final : public DeviceDriver {
 public:
  explicit LaneDriver(int device, const LaneTuning& tuning = {})
      : DeviceDriver(device, 4096), tuning_(tuning) {}

  [[nodiscard]] std::string kernel_for(const Setup& setup) const override {
    return setup.chain().sites() > tuning_.longest_cut_alone ? "lanes, cut in stretches" : "lanes";
  }

  [[nodiscard]] const LaneStatistics& statistics() const { return statistics_; }

 private:
  void run_kernels(const ResidentReplicas& resident, const Slice& slice) override {
    LaneWindows windows(resident, tuning_, 2 * latest_flips_);
    do {
      windows.pass_one(statistics_);
    } while (!resident.all_done() && !slice.over());
    latest_flips_ = windows.pool_used();
  }

  void make_room() override { latest_flips_ = 0; }

  LaneTuning tuning_;
  LaneStatistics statistics_;
  std::uint64_t latest_flips_ = 0;
};

}  // namespace eastsim::gpu
