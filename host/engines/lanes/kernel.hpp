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
  /// The flips of its last site. They are never edited: a different output gets a new address.
  core::FlipTimes output{};
  /// The output of its left neighbour with which it last started.
  const double* input_used = nullptr;
  std::uint32_t replica = 0;  ///< The index of the segment's chain in SegmentWork::replicas.
  std::uint32_t index = 0;    ///< The index of the segment within its chain.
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
  /// If null, every segment has to run. Otherwise all have run, and these have to run again because
  /// their input has changed.
  const std::vector<std::uint32_t>* repairs;
  std::pmr::memory_resource* outputs;
};

void settle_segments(const SegmentWork& work);

}  // namespace eastsim::cpu
