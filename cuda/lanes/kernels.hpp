// The lane engine as kernels, with one thread for each segment. A window has these steps: cut the
// chains into segments; run and publish until no segment is queued; commit; and close.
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
  FlipList fresh;      ///< The flips of the segment's latest run.
  FlipList published;  ///< The flips that its right neighbour reads.
  std::uint32_t published_flips;
  std::uint32_t replica;
};

/// Where one chain's slots and ranges begin. It has slots for the most segments that it can have.
struct ChainSlots {
  std::uint32_t first;
  std::uint32_t first_range, ranges;
  std::uint32_t count = 0;  ///< The number of its segments. It is zero between windows.
  core::WindowCounts counts = {};
};

/// A chain, or a part of a long one, that threads of one warp cut into segments. Each cut depends
/// on the one before, but the first segment of a range can start at only kLongestSegment sites. All
/// these entries are tried in parallel, and one thread then links the ranges together.
struct SiteRange {
  std::uint32_t replica;
  std::uint32_t begin, end;  ///< Positions on the chain, as core::Cuts counts them.
  std::uint32_t entry = 0;   ///< The position at which its first segment starts.
  std::uint32_t index = 0;   ///< The index of that segment within the chain.
};

/// The outcome of cutting a range from one entry: how far the last segment reaches beyond the end
/// of the range, and how many segments there are.
struct Crossing {
  std::uint16_t beyond_end, segments;
};

struct LaneCounters {
  /// The slots taken from this round's work, and those queued for the next round.
  std::uint32_t taken, queued;
  std::uint64_t pool_used;  ///< It exceeds the size of the pool if some list has lacked room.
};

struct LaneLaunch {
  const DeviceReplica* replicas;
  ChainSlots* chains;
  std::uint32_t replica_count;
  SiteRange* ranges;
  /// kLongestSegment crossings for each range. They exist only if some chain has several ranges.
  Crossing* crossings;
  std::uint32_t range_count;
  std::uint32_t threads_for_range;  ///< The threads that cut one range: a power of two up to 32.
  SegmentSlot* slots;
  std::uint32_t slot_count;
  const std::uint32_t* work;  ///< The slots that this launch has to run or publish.
  std::uint32_t work_count;
  std::uint32_t* next_work;
  double* pool;
  std::uint32_t pool_size;
  LaneCounters* counters;
};

/// One thread commits this many consecutive slots, and adds their counts to the chain's in one go.
inline constexpr std::uint32_t kSlotsPerCommit = 8;

enum class LaneStep { cross, link, cut, run, publish, commit, close };
inline constexpr std::size_t kLaneSteps = 7;

LaunchShape lane_shape(LaneStep step);
/// Launches one step, with as many blocks of its fullest shape as it has work for.
void launch_lanes(LaneStep step, const LaunchShape& fullest, const LaneLaunch& arguments);

std::vector<NamedKernel> lane_kernels();

}  // namespace eastsim::gpu
