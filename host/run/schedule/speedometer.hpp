// A worker's recent speed.
#pragma once

#include <algorithm>
#include <array>

#include "platform/clock.hpp"

namespace eastsim {

class Speedometer {
 public:
  struct Reading {
    double speed = 0;
    double warps = 0;  ///< The mean number of a GPU's warps that had work.
  };

  /// Restarts the clock after the worker has been idle, so that the idle time does not count.
  void start(Clock::time_point now) { since_ = now; }

  void add(double work, double warps, Clock::time_point now) {
    constexpr double kShortestReading = 0.05;
    constexpr double kCrawl = 1e-9;
    const double seconds = std::chrono::duration<double>(now - since_).count();
    since_ = now;
    work_ += work;
    warp_seconds_ += warps * seconds;
    seconds_ += seconds;
    if (seconds_ < kShortestReading) return;
    readings_ = {readings_[1], {std::max(kCrawl, work_ / seconds_), warp_seconds_ / seconds_}};
    work_ = warp_seconds_ = seconds_ = 0;
  }

  /// The better of the last two readings, since one of them may include a wait for tables or for a
  /// check. It is zero until there are two.
  [[nodiscard]] Reading reading() const {
    return readings_[0].speed > 0 ? std::ranges::max(readings_, {}, &Reading::speed) : Reading{};
  }

 private:
  Clock::time_point since_;
  double work_ = 0;
  double warp_seconds_ = 0;
  double seconds_ = 0;
  std::array<Reading, 2> readings_{};
};

}  // namespace eastsim
