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

__device__ inline unsigned long long* for_atomics(std::uint64_t* word) {
  return reinterpret_cast<unsigned long long*>(word);
}

// These two cannot be emulated, so the emulator supplies them itself.
#if defined(__CUDACC__)
/// Reads a word of global memory that other threads may be changing atomically. <cuda/atomic> would
/// give the same instruction, but adds seconds to the build for each architecture.
__device__ inline std::uint64_t load_relaxed(const std::uint64_t* word) {
  std::uint64_t value;
  asm volatile("ld.relaxed.gpu.u64 %0, [%1];" : "=l"(value) : "l"(word));
  return value;
}

__device__ inline std::uint64_t* block_shared_memory() {
  extern __shared__ std::uint64_t words[];
  return words;
}
#endif

}  // namespace eastsim::gpu
