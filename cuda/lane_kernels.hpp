// The lane engine as kernels, one thread to a segment. A window is: cut, then run and publish
// until no segment is stale, then commit.
#pragma once

#include <cstdint>

#include "deck.hpp"
#include "eastsim/core/window.hpp"

namespace eastsim::gpu {

inline constexpr std::uint32_t kNoNeighbour = ~0U;

struct SegmentSlot {
  core::Segment segment;
  std::uint32_t card;
  std::uint32_t left, right;
  std::uint32_t published;  ///< flips in the list that its right neighbour reads
};

/// A chain's place among the slots. It has room for its most segments.
struct ChainSlots {
  std::uint32_t first, count;
};

struct LaneLaunch {
  const Card* cards;
  ChainSlots* chains;
  std::uint32_t card_count;
  SegmentSlot* slots;
  std::uint8_t* stale;        ///< for each slot: it has yet to run on its present input
  const std::uint32_t* work;  ///< slots to run or to publish
  std::uint32_t work_count;
  std::uint32_t* queue;
  /// For each slot, `capacity` flip times: of its latest run, and as its right neighbour sees them.
  double* fresh;
  double* published;
  std::uint32_t capacity;
  std::uint32_t* longest_list;  ///< stays zero unless a list has overflowed
};

void cut_chains(const LaneLaunch& launch);
void run_segments(const LaneLaunch& launch);
void publish_outputs(const LaneLaunch& launch);
void commit_windows(const LaneLaunch& launch);

}  // namespace eastsim::gpu
