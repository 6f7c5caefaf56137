// How long a GPU will take over some work. Its speed is the sum of its busy warps' speeds, up to a
// limit at which it is full. Both the speed of a warp and the limit are assumed at first, and then
// measured.
#pragma once

#include <algorithm>
#include <optional>

#include "run/schedule/cluster/messages.hpp"

namespace eastsim {

/// The least time in which a GPU starts.
inline constexpr double kGpuStartSeconds = 1;

class GpuSpeed {
 public:
  explicit GpuSpeed(int multiprocessors) : multiprocessors_(multiprocessors) {}

  /// Until they are measured, the GPU's speeds follow from that of a core.
  void set_core_speed(double speed) { core_ = speed; }

  void learn(const Load& load) {
    if (!(load.speed > 0 && load.warps > 0)) return;
    const double each = load.speed / load.warps;
    if (load.warps * of_warp() < when_full()) {
      if (load.speed > when_full()) full_ = load.speed;
      warp_ = each;
    } else {
      if (each > of_warp()) warp_ = each;
      full_ = load.speed;
    }
  }

  [[nodiscard]] double of_warp() const { return warp_.value_or(core_ / kWarpsForCore); }

  [[nodiscard]] double when_full() const {
    return full_.value_or(core_ * kCoresForMultiprocessor * multiprocessors_);
  }

  /// The factor by which a time from these speeds may be too short.
  [[nodiscard]] double margin() const { return warp_ || full_ ? 1.1 : 1.5; }

 private:
  /// In a simulation of a V100, a lone warp was 15 to 35 times slower than a core, and a full
  /// multiprocessor was worth 0.3 to 1.5 cores.
  static constexpr double kWarpsForCore = 30;
  static constexpr double kCoresForMultiprocessor = 0.3;

  int multiprocessors_;
  double core_ = 1;
  std::optional<double> warp_, full_;
};

}  // namespace eastsim
