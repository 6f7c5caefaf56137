// The device memory in which the lane engine works out windows, and its launches.
#pragma once

#include <array>

#include "cuda/lanes/kernels.hpp"

namespace eastsim::gpu {

/// Sizes that affect only speed and memory, and never a result.
struct LaneTuning {
  std::uint32_t flips_per_slot = 4;  ///< The room that the pool has at first, for each slot.
  std::uint32_t longest_cut_alone = 1 << 15;  ///< The longest chain that is cut as one range.
};

struct LaneStatistics {
  std::uint64_t overflows = 0;
  std::uint64_t most_rounds = 0;  ///< The most rounds of repair that any window has needed.
};

/// The most segments that one launch runs on the current device.
std::uint32_t segments_in_launch();

class LaneWindows {
 public:
  /// The pool starts with room for at least `flips`.
  LaneWindows(const ResidentReplicas& resident, const LaneTuning& tuning, std::uint64_t flips);

  void pass_one(LaneStatistics& statistics);

  /// How much of the pool the latest window used.
  [[nodiscard]] std::uint64_t pool_used() const { return pool_used_; }

 private:
  /// Runs and repairs segments until all agree with their neighbours. Returns false if the pool was
  /// too small. Nothing has been committed then, so the window can start again.
  bool settle(LaneStatistics& statistics);
  void resize_pool(std::uint64_t flips);
  void launch(LaneStep step, std::uint32_t first = 0, std::uint32_t count = 0) const;

  const ResidentReplicas& resident_;
  std::array<LaunchShape, kLaneSteps> shapes_;
  std::uint32_t most_in_launch_ = segments_in_launch();
  std::uint32_t threads_for_range_ = 1;
  Buffer<ChainSlots> chains_;
  Buffer<SiteRange> ranges_;
  Buffer<Crossing> crossings_;
  Buffer<SegmentSlot> slots_;
  Buffer<std::uint32_t> work_, next_work_;
  Buffer<double> pool_;
  Buffer<LaneCounters> counters_{1};
  std::uint64_t pool_used_ = 0;
};

}  // namespace eastsim::gpu
