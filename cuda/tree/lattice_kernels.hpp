// The tree engine for the other rules as kernels: a warp takes one replica after another.
#pragma once

#include <cstdint>

#include "cuda/common/resident_replicas.hpp"
#include "cuda/common/runtime.hpp"

namespace eastsim::gpu {

struct LatticeLaunch {
  const DeviceReplica* replicas;
  std::uint32_t count;
  std::uint32_t budget;  ///< The budget of each replica, in units of 32 events.
  std::uint32_t* queue;
  /// Memory for the pairs and the trees, with `words` words for each warp. It is null if they are
  /// kept in shared memory.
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
