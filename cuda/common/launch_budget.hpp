// The budget of events that keeps each launch short.
#pragma once

#include <algorithm>

#include "cuda/common/runtime.hpp"
#include "engines/driver.hpp"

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

}  // namespace eastsim::gpu
