// A worker's recent speed.
#pragma once

#include <algorithm>
#include <array>
#include <utility>

#include "engines/driver.hpp"

namespace eastsim {

class Speedometer {
 public:
  /// Restarts the clock after the worker has been idle, so that the idle time does not count.
  void start() { since_ = Clock::now(); }

  void add(double work) {
    constexpr double kShortestReading = 0.05;
    const Clock::time_point now = Clock::now();
    work_ += work;
    seconds_ += std::chrono::duration<double>(now - std::exchange(since_, now)).count();
    if (seconds_ < kShortestReading) return;
    constexpr double kCrawl = 1e-9;
    readings_ = {readings_[1],
                 std::max(kCrawl, std::exchange(work_, 0) / std::exchange(seconds_, 0))};
  }

  /// The better of the last two readings, since one of them may include a wait for tables or for a
  /// check. It is zero until there are two.
  [[nodiscard]] double speed() const { return readings_[0] > 0 ? std::ranges::max(readings_) : 0; }

 private:
  Clock::time_point since_;
  double work_ = 0;
  double seconds_ = 0;
  std::array<double, 2> readings_{};
};

}  // namespace eastsim
