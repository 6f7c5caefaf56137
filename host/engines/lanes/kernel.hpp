// Runs segments through their window, many at a time, until all agree with their neighbours.
#pragma once

#include <cstdint>
#include <memory_resource>
#include <vector>

#include "eastsim/core/engines/lanes/segment_run.hpp"

namespace eastsim::cpu {

inline constexpr std::uint32_t kNoSegment = ~0U;

struct LinkedSegment {
  enum class State : std::uint8_t { waiting, running, finished };

  core::Segment segment{};
  core::FlipTimes output{};            ///< never edited; a different output gets a new address
  const double* input_used = nullptr;  ///< the left neighbour's output when this one last started
  std::uint32_t replica = 0;           ///< place in SegmentWork::replicas
  std::uint32_t index = 0;             ///< place in its chain
  std::uint32_t left = kNoSegment;
  std::uint32_t right = kNoSegment;
  State state = State::waiting;
};

struct SegmentWork {
  const core::SpinJob* job;
  const core::ReplicaView* replicas;
  LinkedSegment* segments;
  /// Only these segments are read or written. A neighbour outside is taken not to flip.
  std::uint32_t begin, end;
  /// Null to run every segment; otherwise all have run, and these have a stale input.
  const std::vector<std::uint32_t>* repairs;
  std::pmr::memory_resource* outputs;
};

void settle_segments(const SegmentWork& work);

}  // namespace eastsim::cpu
