// The calls of the CUDA runtime that eastsim makes, with the limits of a small GPU.
#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <map>
#include <mutex>
#include <string>

#include "tests/emulator/grid.hpp"
#include "tests/emulator/machine.hpp"

namespace eastsim::emulator {
namespace {

constexpr int kMultiprocessors = 2;
constexpr int kWarpsPerMultiprocessor = 16;
constexpr std::size_t kSharedWithoutOptIn = 48 << 10;

struct Allocation {
  std::size_t bytes;
  int device;
};

std::mutex mutex;
std::map<const void*, Allocation> allocations;
std::map<std::pair<int, const void*>, std::size_t> shared_allowed;
std::atomic<bool> failed = false;
thread_local int device = 0;

std::size_t shared_limit() { return static_cast<std::size_t>(machine().shared_kb) << 10; }

std::size_t shared_limit_of(const void* kernel) {
  const std::lock_guard lock(mutex);
  return shared_allowed.try_emplace({device, kernel}, std::min(kSharedWithoutOptIn, shared_limit()))
      .first->second;
}

std::size_t free_bytes() {
  auto free = static_cast<std::size_t>(machine().memory);
  for (const auto& [address, allocation] : allocations)
    free -= allocation.device == device ? allocation.bytes : 0;
  return free;
}

/// Success only for the start of an allocation of the current device that is this long.
cudaError_t check_buffer(const void* address, std::size_t bytes) {
  if (failed) return cudaErrorLaunchFailure;
  const std::lock_guard lock(mutex);
  const auto found = allocations.find(address);
  const bool valid =
      found != allocations.end() && found->second.device == device && bytes <= found->second.bytes;
  return valid ? cudaSuccess : cudaErrorInvalidValue;
}

Machine machine_from_environment() {
  Machine result;
  for (const auto& [name, member] : {std::pair{"DEVICES", &Machine::devices},
                                     {"ARCHITECTURE", &Machine::architecture},
                                     {"DRIVER", &Machine::driver},
                                     {"MEMORY", &Machine::memory},
                                     {"MEMORY_HIDDEN", &Machine::memory_hidden},
                                     {"SHARED_KB", &Machine::shared_kb},
                                     {"ORDER", &Machine::order},
                                     {"FAIL_LAUNCH", &Machine::fail_launch},
                                     {"CORRUPT", &Machine::corrupt}}) {
    const char* text = std::getenv((std::string("EASTSIM_EMULATED_") + name).c_str());
    if (text != nullptr) result.*member = std::strtol(text, nullptr, 10);
  }
  return result;
}

}  // namespace

Machine& machine() {
  static Machine instance = machine_from_environment();
  return instance;
}

Counts& counts() {
  static Counts instance;
  return instance;
}

void restart(const Machine& with) {
  machine() = with;
  failed = false;
  shared_allowed.clear();
  counts().launches = counts().allocations_refused = counts().devices_used = 0;
}

cudaError_t launch(const cudaLaunchConfig_t& config, const void* kernel,
                   const std::function<void()>& call) {
  if (failed) return cudaErrorLaunchFailure;
  const unsigned threads = config.blockDim.x;
  if (config.gridDim.x == 0 || threads == 0 || threads > 1024 || threads % 32 != 0)
    return cudaErrorInvalidConfiguration;
  if (config.dynamicSmemBytes > shared_limit_of(kernel)) return cudaErrorInvalidValue;
  const long number = ++counts().launches;
  counts().devices_used |= 1L << device;
  run_grid(config, call, static_cast<std::uint64_t>(machine().order * 1'000'003 + number));
  // As on a GPU, the launch itself succeeds and the next call reports the fault.
  if (number == machine().fail_launch) failed = true;
  return cudaSuccess;
}

}  // namespace eastsim::emulator

using namespace eastsim::emulator;

cudaError_t cudaDriverGetVersion(int* version) {
  *version = static_cast<int>(machine().driver);
  return cudaSuccess;
}

cudaError_t cudaGetDeviceCount(int* count) {
  if (machine().driver < 13000) return cudaErrorInsufficientDriver;
  if (machine().devices == 0) return cudaErrorNoDevice;
  *count = static_cast<int>(machine().devices);
  return cudaSuccess;
}

cudaError_t cudaSetDevice(int index) {
  if (index < 0 || index >= machine().devices) return cudaErrorInvalidDevice;
  device = index;
  return cudaSuccess;
}

cudaError_t cudaGetDevice(int* index) {
  *index = device;
  return cudaSuccess;
}

cudaError_t cudaGetDeviceProperties(cudaDeviceProp* properties, int /*index*/) {
  std::snprintf(properties->name, sizeof properties->name, "emulated on the CPU");
  properties->major = static_cast<int>(machine().architecture / 10);
  properties->minor = static_cast<int>(machine().architecture % 10);
  properties->multiProcessorCount = kMultiprocessors;
  properties->totalGlobalMem = static_cast<std::size_t>(machine().memory);
  properties->sharedMemPerBlockOptin = shared_limit();
  return cudaSuccess;
}

cudaError_t cudaDeviceGetAttribute(int* value, cudaDeviceAttr which, int /*index*/) {
  if (which == cudaDevAttrMultiProcessorCount) {
    *value = kMultiprocessors;
  } else if (which == cudaDevAttrMaxSharedMemoryPerBlockOptin) {
    *value = static_cast<int>(shared_limit());
  } else {
    return cudaErrorInvalidValue;
  }
  return cudaSuccess;
}

cudaError_t cudaFuncSetAttribute(const void* kernel, cudaFuncAttribute which, int value) {
  const auto bytes = static_cast<std::size_t>(value);
  if (which != cudaFuncAttributeMaxDynamicSharedMemorySize || bytes > shared_limit())
    return cudaErrorInvalidValue;
  const std::lock_guard lock(mutex);
  shared_allowed[{device, kernel}] = bytes;
  return cudaSuccess;
}

cudaError_t cudaOccupancyMaxActiveBlocksPerMultiprocessor(int* blocks, const void* kernel,
                                                          int threads, size_t shared) {
  // A block has 1 kB more than it asks for, and a multiprocessor 1 kB more than a block may have.
  const auto by_memory = static_cast<int>((shared_limit() + 1024) / (shared + 1024));
  *blocks = shared > shared_limit_of(kernel)
                ? 0
                : std::min(by_memory, 32 * kWarpsPerMultiprocessor / threads);
  return cudaSuccess;
}

cudaError_t cudaMemGetInfo(size_t* free, size_t* total) {
  const std::lock_guard lock(mutex);
  *free = free_bytes();
  *total = static_cast<std::size_t>(machine().memory);
  return failed ? cudaErrorLaunchFailure : cudaSuccess;
}

cudaError_t cudaMalloc(void** address, size_t bytes) {
  if (failed) return cudaErrorLaunchFailure;
  const std::lock_guard lock(mutex);
  if (bytes + static_cast<std::size_t>(machine().memory_hidden) > free_bytes()) {
    ++counts().allocations_refused;
    return cudaErrorMemoryAllocation;
  }
  *address = std::memset(std::malloc(bytes), 0xA5, bytes);
  allocations[*address] = {bytes, device};
  return cudaSuccess;
}

cudaError_t cudaFree(void* address) {
  const std::lock_guard lock(mutex);
  allocations.erase(address);
  std::free(address);
  return cudaSuccess;
}

cudaError_t cudaMemset(void* address, int value, size_t bytes) {
  const cudaError_t status = check_buffer(address, bytes);
  if (status == cudaSuccess) std::memset(address, value, bytes);
  return status;
}

cudaError_t cudaMemcpy(void* to, const void* from, size_t bytes, cudaMemcpyKind kind) {
  const bool download = kind == cudaMemcpyDeviceToHost;
  const cudaError_t status = check_buffer(download ? from : to, bytes);
  if (status != cudaSuccess) return status;
  std::memcpy(to, from, bytes);
  if (download && machine().corrupt != 0 && bytes > 1024) static_cast<char*>(to)[bytes - 8] ^= 1;
  return cudaSuccess;
}

cudaError_t cudaDeviceSynchronize() { return failed ? cudaErrorLaunchFailure : cudaSuccess; }

cudaError_t cudaGetLastError() { return cudaDeviceSynchronize(); }

const char* cudaGetErrorString(cudaError_t status) {
  if (status == cudaErrorMemoryAllocation) return "out of memory";
  return status == cudaErrorLaunchFailure ? "unspecified launch failure" : "invalid call";
}
