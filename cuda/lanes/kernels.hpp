// The lane engine as kernels, one thread to a segment. A window is: cut, then run and publish
// until no segment is queued, then commit and close.
#pragma once

#include <cstdint>

#include "cuda/common/resident_replicas.hpp"
#include "cuda/common/runtime.hpp"
#include "eastsim/core/engines/lanes/window.hpp"

namespace eastsim::gpu {

/// Room in the pool for the flip times of a segment's last site.
struct FlipList {
  std::uint32_t first, capacity;
};

struct SegmentSlot {
  core::Segment segment;
  FlipList fresh;      ///< of its latest run
  FlipList published;  ///< as its right neighbour sees them
  std::uint32_t published_flips;
  std::uint32_t replica;
};

/// A chain's place among the slots, where it has room for its most segments, and among the
/// stretches.
struct ChainSlots {
  std::uint32_t first;
  std::uint32_t first_range, ranges;
  std::uint32_t count = 0;  ///< of segments; zero between windows
  core::WindowCounts counts = {};
};

/// Each cut depends on the one before, but a stretch of chain can be entered at only
/// kLongestSegment places. All are tried side by side, and then one thread strings them together.
struct SiteRange {
  std::uint32_t replica;
  std::uint32_t begin, end;  ///< places, as core::Cuts counts them
  std::uint32_t entry = 0;   ///< the place of its first segment
  std::uint32_t index = 0;   ///< of that segment in its chain
};

/// From one entry of a stretch.
struct Crossing {
  std::uint16_t beyond_end, segments;
};

struct LaneCounters {
  std::uint32_t taken, queued;  ///< from the work, and for the next round
  std::uint64_t pool_used;      ///< more than the pool has, once a list has lacked room
};

struct LaneLaunch {
  const DeviceReplica* replicas;
  ChainSlots* chains;
  std::uint32_t replica_count;
  SiteRange* ranges;
  Crossing* crossings;  ///< kLongestSegment for each stretch, if any chain has several
  std::uint32_t range_count;
  SegmentSlot* slots;
  std::uint32_t slot_count;
  const std::uint32_t* work;  ///< slots to run or to publish
  std::uint32_t work_count;
  std::uint32_t* next_work;
  double* pool;
  std::uint32_t pool_size;
  LaneCounters* counters;
};

/// A thread commits so many consecutive slots, and adds their counts to their chain's together.
inline constexpr std::uint32_t kSlotsPerCommit = 8;

enum class LaneStep { cross, link, cut, run, publish, commit, close };
inline constexpr std::size_t kLaneSteps = 7;

LaunchShape lane_shape(LaneStep step);
/// With as much of the step's fullest shape as it has work for.
void launch_lanes(LaneStep step, const LaunchShape& fullest, const LaneLaunch& arguments);

std::vector<NamedKernel> lane_kernels();

}  // namespace eastsim::gpu
