// The zone engine as a kernel: a warp takes one replica after another from a queue.
#pragma once

#include <cstdint>

#include "cuda/common/resident_replicas.hpp"
#include "cuda/common/runtime.hpp"
#include "eastsim/core/engines/zones/window.hpp"

namespace eastsim::gpu {

/// A replica's workspace holds its window from one launch to the next: a core::PausedWindow, the
/// stack, and then the planes.
struct ZoneWorkspace {
  std::uint32_t stack_size;

  static constexpr std::size_t kStackWord = sizeof(core::PausedWindow) / 8;

  [[nodiscard]] EASTSIM_INLINE std::size_t planes_word() const {
    return kStackWord + std::size_t{stack_size} * sizeof(core::Anchor) / 8;
  }
  [[nodiscard]] std::size_t words(std::uint32_t sites) const {
    const std::size_t end =
        planes_word() + core::ZoneStorage::kPlanes * core::ZoneStorage::plane_words(sites);
    static_assert(alignof(core::PausedWindow) == 16);
    return end + end % 2;
  }
};

struct ZoneLaunch {
  const DeviceReplica* replicas;
  const core::ZoneTables* tables;  ///< One entry for each replica.
  std::uint32_t count;
  /// The budget of each replica. It limits both its exits and the draws of one sweep.
  std::uint32_t budget;
  std::uint32_t* queue;
  ZoneWorkspace workspace;
  std::uint32_t* stack_full;
};

/// `shared_stack` is the size of a stack that is kept in shared memory, or zero.
LaunchShape zone_shape(std::uint32_t shared_stack, bool is_soft, std::uint32_t replicas);
void launch_zones(const LaunchShape& shape, bool is_soft, const ZoneLaunch& arguments);

std::vector<NamedKernel> zone_kernels();

}  // namespace eastsim::gpu
