// What every GPU engine does around its kernels: fit replicas into memory, and keep them there.
#pragma once

#include <algorithm>
#include <limits>

#include "cuda/resident_replicas.hpp"
#include "cuda/runtime.hpp"
#include "setup/driver.hpp"

namespace eastsim::gpu {

/// The work that a replica may do in a launch. It follows the time that the last one took.
class LaunchBudget {
 public:
  LaunchBudget(std::uint32_t least, std::uint32_t most) : least_(least), most_(most), now_(least) {}

  /// For other replicas, which may be dearer.
  void restart(std::uint32_t least) { now_ = std::max(now_ / 4, least_ = least); }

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

class DeviceDriver : public Driver {
 public:
  /// `replicas_per_multiprocessor` is enough to keep one busy through many launches.
  DeviceDriver(int device, std::size_t replicas_per_multiprocessor);

  void advance(std::span<Replica* const> replicas, const Slice& slice) final;
  void recall(std::span<Replica> replicas) final;
  [[nodiscard]] bool wants_more(std::size_t replicas, std::size_t bytes) const final;

 protected:
  /// Launches kernels at least once, and until all are done, the slice is over, or another
  /// kernel is needed.
  virtual void run_kernels(const ResidentReplicas& resident, const Slice& slice) = 0;

  /// Frees what it keeps only to save time.
  virtual void make_room() {}

  /// What a warp may have, if the fewest warps are to fit in a block.
  [[nodiscard]] std::uint32_t shared_bytes_per_warp() const { return shared_bytes_per_warp_; }

 private:
  int device_;
  ResidentReplicas resident_;
  std::uint32_t shared_bytes_per_warp_;
  std::size_t replicas_wanted_;
  std::size_t bytes_wanted_;
  std::size_t most_replicas_ = std::numeric_limits<std::size_t>::max();  ///< found to fit
};

}  // namespace eastsim::gpu
