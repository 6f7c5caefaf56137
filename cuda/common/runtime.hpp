// Checked calls to the CUDA runtime.
#pragma once

#include <cuda_runtime.h>

#include <cstdint>
#include <stdexcept>
#include <string>

#include "engines/gpu_backend.hpp"

namespace eastsim::gpu {

/// The one device error from which a driver recovers, by taking fewer replicas at once.
class OutOfMemory : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Throws unless the status is a success. The message names the action and the runtime's cause.
void check(cudaError_t status, const char* action);

/// Waits for all kernels to end, and throws if one has failed.
void wait_for_device();

template <class T>
void copy_up(T* to, const T* from, std::size_t count) {
  if (count != 0)
    check(cudaMemcpy(to, from, count * sizeof(T), cudaMemcpyHostToDevice), "uploading");
}

template <class T>
void copy_down(T* to, const T* from, std::size_t count) {
  if (count == 0) return;
  check(cudaMemcpy(to, from, count * sizeof(T), cudaMemcpyDeviceToHost),
        "running a kernel, or downloading");
}

/// Reads an attribute of the current device.
std::uint32_t attribute(cudaDeviceAttr which);

/// The blocks and threads of a launch. A kernel's blocks have one size whatever its work, so a
/// check of one launch also holds for every smaller launch.
struct LaunchShape {
  std::uint32_t blocks = 0;
  std::uint32_t threads = 0;
  std::uint32_t shared_bytes = 0;

  [[nodiscard]] std::uint32_t warps() const { return blocks * threads / 32; }
  /// Uses as many blocks as there are warps with work, so that a few warps each get a
  /// multiprocessor to themselves. The kernel must choose its items by warp_number().
  [[nodiscard]] LaunchShape spread_for(std::uint64_t warps_wanted) const;
  /// Uses the fewest blocks that hold this many warps.
  [[nodiscard]] LaunchShape packed_for(std::uint64_t warps_wanted) const;
};

inline constexpr std::uint32_t kFewestWarpsInBlock = 4;
inline constexpr std::uint32_t kMostWarpsInBlock = 8;
inline constexpr int kLargestBlock = 32 * kMostWarpsInBlock;

/// The shape that keeps the most warps resident.
LaunchShape fullest_shape(const void* kernel, std::uint32_t shared_bytes_per_warp);

}  // namespace eastsim::gpu
