// The tree engine's kernels for the East chain and for superdomains. A warp takes one replica after
// another from a queue.
#pragma once

#include <array>
#include <cstdint>

#include "cuda/common/resident_replicas.hpp"
#include "cuda/common/runtime.hpp"

namespace eastsim::gpu {

/// Where a warp keeps the levels of its tree and a chain's spins, for the launch and the kernel
/// alike. Sizes are in 64-bit words, and suit the largest replica of a launch.
struct WarpLayout {
  /// The parts, in the order in which they are given shared memory.
  enum Part : std::uint32_t { kUpper, kLower, kLeaves, kSpins, kParts };

  std::array<std::uint32_t, kParts> offsets{};
  /// How many parts are in shared memory. The other levels are in scratch memory, and spins that do
  /// not fit stay in the replica's own words.
  std::uint32_t parts_shared = 0;
  std::uint32_t shared_words = 0;
  std::uint32_t scratch_words = 0;
  /// Whether all parts are in shared memory, and the root stands directly over the leaves.
  bool is_shallow = false;

  static WarpLayout of(const Setup& largest, std::uint32_t shared_bytes_per_warp);
};

struct TreeLaunch {
  const DeviceReplica* replicas;
  std::uint32_t count;
  std::uint32_t budget;  ///< The budget of each replica, in units of 32 events or 32 cascades.
  std::uint32_t* queue;
  std::uint64_t* scratch;
  WarpLayout layout;
};

LaunchShape tree_shape(const WarpLayout& layout, bool chains, std::uint32_t replicas);
void launch_tree(const LaunchShape& shape, bool chains, const TreeLaunch& arguments);

std::vector<NamedKernel> tree_kernels();

}  // namespace eastsim::gpu
