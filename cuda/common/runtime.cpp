#include "cuda/common/runtime.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace eastsim::gpu {

void check(cudaError_t status, const char* action) {
  if (status == cudaSuccess) return;
  // Reading the last error clears it. Otherwise a later call would report it again.
  static_cast<void>(cudaGetLastError());
  std::string text = fmt::format("{}, while {}", cudaGetErrorString(status), action);
  if (status == cudaErrorMemoryAllocation) throw OutOfMemory(text);
  if (status == cudaErrorDevicesUnavailable) text += " (another process may have it to itself)";
  if (status == cudaErrorNoKernelImageForDevice || status == cudaErrorUnsupportedPtxVersion)
    text += " (build eastsim again for this GPU and its driver)";
  throw std::runtime_error(text);
}

void wait_for_device() { check(cudaDeviceSynchronize(), "running a kernel"); }

std::uint32_t attribute(cudaDeviceAttr which) {
  int device = 0;
  int value = 0;
  check(cudaGetDevice(&device), "naming the device");
  check(cudaDeviceGetAttribute(&value, which, device), "reading its limits");
  return static_cast<std::uint32_t>(value);
}

LaunchShape fullest_shape(const void* kernel, std::uint32_t shared_bytes_per_warp) {
  const std::uint32_t shared_limit = attribute(cudaDevAttrMaxSharedMemoryPerBlockOptin);
  check(cudaFuncSetAttribute(kernel, cudaFuncAttributeMaxDynamicSharedMemorySize,
                             static_cast<int>(shared_limit)),
        "asking for shared memory");
  LaunchShape best;
  for (std::uint32_t warps = kFewestWarpsInBlock; warps <= kMostWarpsInBlock; ++warps) {
    LaunchShape shape{0, 32 * warps, warps * shared_bytes_per_warp};
    if (shape.shared_bytes > shared_limit) break;
    int resident = 0;
    check(cudaOccupancyMaxActiveBlocksPerMultiprocessor(
              &resident, kernel, static_cast<int>(shape.threads), shape.shared_bytes),
          "working out the occupancy");
    shape.blocks = static_cast<std::uint32_t>(resident) * attribute(cudaDevAttrMultiProcessorCount);
    if (shape.warps() > best.warps()) best = shape;
  }
  if (best.blocks == 0) check(cudaErrorLaunchOutOfResources, "choosing a launch shape");
  return best;
}

LaunchShape LaunchShape::spread_for(std::uint64_t warps_wanted) const {
  return {static_cast<std::uint32_t>(std::clamp<std::uint64_t>(warps_wanted, 1, blocks)), threads,
          shared_bytes};
}

LaunchShape LaunchShape::packed_for(std::uint64_t warps_wanted) const {
  return spread_for((32 * warps_wanted + threads - 1) / threads);
}

}  // namespace eastsim::gpu
