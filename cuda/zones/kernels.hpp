// The zone engine as a kernel: a warp takes one replica after another from a queue.
#pragma once

#include <cstdint>

#include "cuda/resident_replicas.hpp"
#include "cuda/runtime.hpp"
#include "eastsim/core/zones/sweep.hpp"

namespace eastsim::gpu {

struct ZoneLaunch {
  const DeviceReplica* replicas;
  const core::ZoneTables* tables;  ///< for each replica
  std::uint32_t count;
  std::uint32_t budget;  ///< of each replica, in exits; a window is never cut short
  std::uint32_t* queue;
  std::uint64_t* planes;  ///< plane_words for each warp
  std::uint32_t plane_words;
  /// stack_size anchors for each warp. Null if they are in shared memory.
  core::Anchor* stacks;
  std::uint32_t stack_size;
  std::uint32_t* stack_full;
};

/// `shared_stack` is the size of a stack that is kept in shared memory, or zero.
LaunchShape zone_shape(std::uint32_t shared_stack, std::uint32_t replicas);
void launch_zones(const LaunchShape& shape, const ZoneLaunch& arguments);

std::vector<NamedKernel> zone_kernels();

}  // namespace eastsim::gpu
