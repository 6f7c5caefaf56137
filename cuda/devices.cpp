#include <fmt/core.h>

#include <string_view>

#include "gpu.hpp"
#include "lane_driver.hpp"
#include "runtime.hpp"
#include "tree_driver.hpp"
#include "zone_driver.hpp"

namespace eastsim::gpu {
namespace {

constexpr int kOldestArchitecture = 75;

std::string why_no_device(cudaError_t status) {
  int driver = 0;
  check(cudaDriverGetVersion(&driver), "asking for the driver's version");
  if (driver == 0) return "no NVIDIA driver was found";
  if (status == cudaErrorInsufficientDriver) {
    return fmt::format(
        "the NVIDIA driver is too old: it supports CUDA {}.{}, and this eastsim needs {}.{}",
        driver / 1000, driver % 1000 / 10, CUDART_VERSION / 1000, CUDART_VERSION % 1000 / 10);
  }
  if (status == cudaSuccess || status == cudaErrorNoDevice) return "the NVIDIA driver shows no GPU";
  return fmt::format("the NVIDIA driver says: {}", cudaGetErrorString(status));
}

}  // namespace

Survey survey() {
  int count = 0;
  const cudaError_t status = cudaGetDeviceCount(&count);
  if (status != cudaSuccess || count == 0) return {{}, why_no_device(status)};
  Survey found;
  for (int index = 0; index < count; ++index) {
    cudaDeviceProp properties{};
    check(cudaGetDeviceProperties(&properties, index), "describing itself");
    const Device device{index,
                        properties.name,
                        10 * properties.major + properties.minor,
                        properties.multiProcessorCount,
                        properties.totalGlobalMem,
                        properties.sharedMemPerBlockOptin,
                        std::string_view(properties.name).starts_with("emulated")};
    if (device.architecture >= kOldestArchitecture) {
      found.devices.push_back(device);
    } else {
      found.why_none = fmt::format("{} is sm_{}, and the kernels need sm_{} or later", device.name,
                                   device.architecture, kOldestArchitecture);
    }
  }
  return found;
}

std::unique_ptr<Driver> tree_driver(int device) { return std::make_unique<TreeDriver>(device); }
std::unique_ptr<Driver> lane_driver(int device) { return std::make_unique<LaneDriver>(device); }
std::unique_ptr<Driver> zone_driver(int device) { return std::make_unique<ZoneDriver>(device); }

}  // namespace eastsim::gpu
