// The lane engine on one GPU.
#pragma once

#include "device_driver.hpp"
#include "lane_windows.hpp"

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
  void play(const Deck& deck, const Slice& slice) override {
    LaneWindows windows(deck, tuning_);
    do {
      windows.pass_one(statistics_);
    } while (!deck.all_done() && !slice.over());
    tuning_.flips_per_slot = windows.flips_per_slot();
  }

  LaneTuning tuning_;
  LaneStatistics statistics_;
};

}  // namespace eastsim::gpu
