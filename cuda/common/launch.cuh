// Launching a kernel, and finding one's place and shared memory inside it.
#pragma once

#include "cuda/common/runtime.hpp"
#include "eastsim/core/base/contracts.hpp"

namespace eastsim::gpu {

template <class Arguments>
LaunchShape fullest_shape(void (*kernel)(Arguments), std::uint32_t shared_bytes_per_warp) {
  return fullest_shape(reinterpret_cast<const void*>(kernel), shared_bytes_per_warp);
}

/// Starts a kernel, and does not wait for it to end.
template <class Arguments>
void launch(void (*kernel)(Arguments), const LaunchShape& shape, const Arguments& arguments) {
  EASTSIM_EXPECT(shape.blocks != 0 && shape.threads % 32 == 0);
  cudaLaunchConfig_t config{};
  config.gridDim = dim3(shape.blocks);
  config.blockDim = dim3(shape.threads);
  config.dynamicSmemBytes = shape.shared_bytes;
  check(cudaLaunchKernelEx(&config, kernel, arguments), "launching a kernel");
}

__device__ inline std::uint32_t thread_in_grid() { return blockIdx.x * blockDim.x + threadIdx.x; }
__device__ inline std::uint32_t threads_in_grid() { return gridDim.x * blockDim.x; }

/// Numbers the warps of a grid so that the first warps of all blocks come first. Each warp begins
/// with the item of its own number, so the host knows which warp of a block did that item.
__device__ inline std::uint32_t warp_number() { return threadIdx.x / 32 * gridDim.x + blockIdx.x; }

// An array with no size cannot be emulated, so the emulator supplies this one function itself.
#if defined(__CUDACC__)
__device__ inline std::uint64_t* block_shared_memory() {
  extern __shared__ std::uint64_t words[];
  return words;
}
#endif

}  // namespace eastsim::gpu
