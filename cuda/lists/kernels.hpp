// The list engine as kernels. A warp takes one replica after another: its lanes share the draws and
// the samples, and its leader performs the events.
#pragma once

#include <cstdint>

#include "cuda/common/resident_replicas.hpp"
#include "cuda/common/runtime.hpp"

namespace eastsim::gpu {

struct ListLaunch {
  const DeviceReplica* replicas;
  std::uint32_t count;
  std::uint32_t epochs;  ///< The budget of each replica.
  std::uint32_t* queue;
  std::uint64_t* workspaces;  ///< One workspace of `words` words for each warp.
  std::size_t words;
};

/// All replicas of a launch have this job's rule and dimension.
LaunchShape list_shape(const core::SpinJob& job, std::uint32_t replicas);
void launch_lists(const LaunchShape& shape, const core::SpinJob& job, const ListLaunch& arguments);

std::string list_kernel_name(const core::Rule& rule, const core::Lattice& lattice);
std::vector<NamedKernel> list_kernels();

}  // namespace eastsim::gpu
