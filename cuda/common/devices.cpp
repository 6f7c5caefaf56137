#include <fmt/format.h>

#include <string_view>

#include "cuda/common/buffers.hpp"
#include "engines/driver.hpp"
#include "engines/gpu_backend.hpp"
#include "platform/gpus.hpp"

namespace eastsim::gpu {
namespace {

constexpr int kOldestArchitecture = 75;

std::string why_no_device(cudaError_t status, int driver) {
  if (driver == 0) return "no NVIDIA driver was found";
  if (status == cudaErrorInsufficientDriver) {
    return fmt::format(
        "the NVIDIA driver is too old: it supports CUDA {}.{}, and this eastsim needs {}.{}",
        driver / 1000, driver % 1000 / 10, CUDART_VERSION / 1000, CUDART_VERSION % 1000 / 10);
  }
  if (status == cudaSuccess || status == cudaErrorNoDevice) return "the NVIDIA driver shows no GPU";
  return fmt::format("the NVIDIA driver says: {}", cudaGetErrorString(status));
}

Device described(int index) {
  cudaDeviceProp properties{};
  check(cudaGetDeviceProperties(&properties, index), "describing itself");
  const auto asked = [index](cudaDeviceAttr which) {
    int value = 0;
    check(cudaDeviceGetAttribute(&value, which, index), "describing itself");
    return value;
  };
  const int architecture = 10 * properties.major + properties.minor;
  if (architecture < kOldestArchitecture) {
    throw std::runtime_error(fmt::format("{} is sm_{}, and the kernels need sm_{} or later",
                                         properties.name, architecture, kOldestArchitecture));
  }
  return {index,
          properties.name,
          architecture,
          properties.multiProcessorCount,
          properties.totalGlobalMem,
          properties.sharedMemPerBlockOptin,
          std::string_view(properties.name).starts_with("emulated"),
          static_cast<int>(properties.sharedMemPerMultiprocessor),
          properties.maxThreadsPerMultiProcessor,
          properties.memoryBusWidth,
          asked(cudaDevAttrKernelExecTimeout) != 0,
          asked(cudaDevAttrComputeMode) != cudaComputeModeDefault,
          std::hash<std::string_view>()({properties.uuid.bytes, sizeof properties.uuid.bytes})};
}

}  // namespace

Survey survey() {
  Survey found;
  found.runtime_version = CUDART_VERSION;
  static_cast<void>(cudaDriverGetVersion(&found.driver_version));
  int count = 0;
  const cudaError_t status = cudaGetDeviceCount(&count);
  if (status != cudaSuccess || count == 0) {
    found.why_none = why_no_device(status, found.driver_version);
    if (found.driver_version != 0 && status != cudaSuccess && status != cudaErrorNoDevice)
      found.problems.push_back(found.why_none);
    return found;
  }
  for (int index = 0; index < count; ++index) {
    try {
      found.devices.push_back(described(index));
    } catch (const std::runtime_error& error) {
      found.why_none = found.problems.emplace_back(fmt::format("GPU {}: {}", index, error.what()));
    }
  }
  return found;
}

void load(const GpuBackend& backend, int device) {
  const std::unique_ptr<Driver> driver = backend.driver(device);
  for (const NamedKernel& kernel : backend.kernels) facts_of(kernel, device);
  // A buffer is filled by a kernel of Thrust's, which is in a module of its own.
  const Buffer<char> first_use(1);
}

KernelFacts facts_of(const NamedKernel& kernel, int device) {
  check(cudaSetDevice(device), "starting");
  cudaFuncAttributes found{};
  check(cudaFuncGetAttributes(&found, kernel.address), "loading a kernel");
  return {kernel.name,
          found.numRegs,
          found.localSizeBytes,
          found.binaryVersion,
          found.ptxVersion,
          fullest_shape(kernel.address, 0).warps() / attribute(cudaDevAttrMultiProcessorCount)};
}

}  // namespace eastsim::gpu
