// The tree engine for the other rules as kernels: a warp takes one replica after another.
#pragma once

#include <cstdint>

#include "cuda/common/resident_replicas.hpp"
#include "cuda/common/runtime.hpp"

namespace eastsim::gpu {

struct LatticeLaunch {
  const DeviceReplica* replicas;
  std::uint32_t count;
  std::uint32_t budget;  ///< of each replica, times 32 events
  std::uint32_t* queue;
  /// `words` for each warp's pairs and trees. Null if they are in shared memory.
  std::uint64_t* scratch;
  std::uint32_t words;
};

/// `lattice` is the largest in the launch. All have the same dimension.
LaunchShape lattice_shape(const core::Lattice& lattice, std::uint32_t shared_words,
                          std::uint32_t replicas);
void launch_lattice(const LaunchShape& shape, const core::Lattice& lattice,
                    const LatticeLaunch& arguments);

std::vector<NamedKernel> lattice_kernels();

}  // namespace eastsim::gpu
