// What every launch of real work goes through: a budget of events, and the run-time check.
#pragma once

#include <algorithm>

#include "cuda/runtime.hpp"
#include "setup/audit.hpp"

namespace eastsim::gpu {

/// The work that a replica may do in a launch. It follows the time that the last one took.
class LaunchBudget {
 public:
  LaunchBudget(std::uint32_t least, std::uint32_t most) : least_(least), most_(most), now_(least) {}

  /// For other replicas, which may be dearer.
  void restart(std::uint32_t least) { now_ = std::max(now_ / 4, least_ = least); }

  [[nodiscard]] std::uint32_t now() const { return now_; }

  template <class Launch>
  void spend(Launch launch) {
    // Far below any display's watchdog, and far above the cost of a launch.
    constexpr std::chrono::milliseconds kLaunchTime(50);
    const Clock::time_point start = Clock::now();
    launch(now_);
    wait_for_device();
    const bool quick = Clock::now() - start < kLaunchTime;
    now_ = std::max(least_, quick ? std::min(2 * now_, most_) : now_ / 2);
  }

 private:
  std::uint32_t least_, most_, now_;
};

/// Of a kernel that goes by warp_number().
inline Placement placement_of(const LaunchShape& shape, std::uint32_t items,
                              std::uint32_t items_in_warp = 1) {
  return {items, shape.blocks, shape.threads / 32, items_in_warp};
}

/// The launch has to wait for its kernels.
inline void oversee(const Slice& slice, const Placement& placement, const Audit::Summon& summon,
                    const std::function<void()>& launch) {
  slice.audit != nullptr ? slice.audit->oversee(placement, summon, launch) : launch();
}

}  // namespace eastsim::gpu
