// The budget of events that keeps each launch short.
#pragma once

#include <algorithm>

#include "cuda/common/runtime.hpp"
#include "engines/driver.hpp"

namespace eastsim::gpu {

/// The work that each replica may do in one launch. It doubles after a quick launch, and halves
/// after a slow one.
class LaunchBudget {
 public:
  LaunchBudget(std::uint32_t least, std::uint32_t most) : least_(least), most_(most), now_(least) {}

  /// Lowers the budget for a new set of replicas, whose events may take longer.
  void restart(std::uint32_t least) { now_ = std::max(now_ / 4, least_ = least); }
  void restart(std::uint32_t least, std::uint32_t most) {
    restart(least);
    now_ = std::min(now_, most_ = most);
  }

  [[nodiscard]] std::uint32_t now() const { return now_; }

  template <class Launch>
  void spend(Launch launch) {
    // This is far below the limit of any display's watchdog, and far above the cost of a launch.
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
