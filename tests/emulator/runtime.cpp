// The calls of the CUDA runtime that eastsim makes, with the limits of a small GPU.
#include <algorithm>
#include <atomic>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <map>
#include <mutex>
#include <string>
#include <thread>

#include "tests/emulator/grid.hpp"
#include "tests/emulator/machine.hpp"

namespace eastsim::emulator {
namespace {

constexpr int kWarpsPerMultiprocessor = 16;
constexpr std::size_t kSharedWithoutOptIn = 48 << 10;

struct Allocation {
  std::size_t bytes;
  int device;
};

std::mutex mutex;
std::map<const void*, Allocation> allocations;
std::map<std::pair<int, const void*>, std::size_t> shared_allowed;
std::map<int, long> launches_of, launches_at_work;
std::atomic<bool> is_broken = false;
thread_local int device = 0;

bool has(long fault, int index = device) {
  return fault != 0 && (machine().faulty >> index & 1) != 0;
}

/// What every call returns on this device, unless it has a fault of its own.
cudaError_t health() {
  if (has(machine().busy) || has(machine().exclusive)) return cudaErrorDevicesUnavailable;
  return is_broken ? cudaErrorLaunchFailure : cudaSuccess;
}

/// As on a GPU, a launch that fails itself succeeds, and the next call reports the fault. Returns
/// its number among those at work, or zero.
long count_launch(bool is_at_work) {
  const std::lock_guard lock(mutex);
  const long at_work = is_at_work ? ++launches_at_work[device] : 0;
  const long number = ++launches_of[device];
  if (has(machine().fail_launch) && number >= machine().fail_launch) is_broken = true;
  if (has(machine().fail_at_work) && at_work >= machine().fail_at_work) is_broken = true;
  return at_work;
}

/// The GPUs that this process sees.
std::vector<int> visible_cards() {
  std::vector<int> device_ids;
  for (int device_id = 0; device_id < machine().devices; ++device_id) {
    if ((machine().visible >> device_id & 1) != 0) device_ids.push_back(device_id);
  }
  return device_ids;
}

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

/// Success only inside one allocation of the current device.
cudaError_t check_buffer(const void* address, std::size_t bytes) {
  if (health() != cudaSuccess) return health();
  const std::lock_guard lock(mutex);
  auto found = allocations.upper_bound(address);
  if (found == allocations.begin()) return cudaErrorInvalidValue;
  --found;
  const std::size_t offset =
      static_cast<const char*>(address) - static_cast<const char*>(found->first);
  const bool valid = found->second.device == device && offset + bytes <= found->second.bytes;
  return valid ? cudaSuccess : cudaErrorInvalidValue;
}

/// From 1.
long variant_of(const void* kernel, const cudaLaunchConfig_t& config) {
  const std::lock_guard lock(mutex);
  const std::size_t shared = config.dynamicSmemBytes / (config.blockDim.x / 32);
  std::vector<Variant>& all = counts().variants;
  auto found = std::ranges::find_if(
      all, [&](const Variant& v) { return v.kernel == kernel && v.shared_per_warp == shared; });
  if (found == all.end()) found = all.insert(all.end(), {kernel, shared});
  return found - all.begin() + 1;
}

void note_launch(long number, const cudaLaunchConfig_t& config, const Steps& steps) {
  const std::lock_guard lock(mutex);
  Variant& variant = counts().variants[number - 1];
  ++variant.launches;
  variant.most_warps =
      std::max<std::uint64_t>(variant.most_warps, config.blockDim.x / 32 * config.gridDim.x);
  variant.most_steps = std::max(variant.most_steps, steps.of_warps);
  variant.steps += steps;
  counts().devices_used |= 1UL << device;
}

bool is_in_spoilt_place() {
  const long warp = position.thread.x / 32;
  return (machine().spoil_warp < 0 || warp == machine().spoil_warp) &&
         position.block.x >= machine().spoil_block;
}

Machine machine_from_environment() {
  Machine result;
  for (const auto& [name, member] : {std::pair{"DEVICES", &Machine::devices},
                                     {"ARCHITECTURE", &Machine::architecture},
                                     {"DRIVER", &Machine::driver},
                                     {"MULTIPROCESSORS", &Machine::multiprocessors},
                                     {"MEMORY", &Machine::memory},
                                     {"MEMORY_HIDDEN", &Machine::memory_hidden},
                                     {"SHARED_KB", &Machine::shared_kb},
                                     {"WATCHDOG", &Machine::watchdog},
                                     {"SURVEY_MS", &Machine::survey_ms},
                                     {"LOAD_MS", &Machine::load_ms},
                                     {"ORDER", &Machine::order},
                                     {"PROFILE", &Machine::profile},
                                     {"FAULTY", &Machine::faulty},
                                     {"BUSY", &Machine::busy},
                                     {"EXCLUSIVE", &Machine::exclusive},
                                     {"TOO_NEW", &Machine::too_new},
                                     {"VISIBLE", &Machine::visible},
                                     {"SPOIL", &Machine::spoil},
                                     {"SPOIL_WARP", &Machine::spoil_warp},
                                     {"SPOIL_BLOCK", &Machine::spoil_block},
                                     {"SPOIL_SIZE", &Machine::spoil_size},
                                     {"SPOIL_LAUNCH", &Machine::spoil_launch},
                                     {"SPOIL_AT_WORK", &Machine::spoil_at_work},
                                     {"FAIL_LAUNCH", &Machine::fail_launch},
                                     {"FAIL_AT_WORK", &Machine::fail_at_work},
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

void restart(const Machine& with) {
  machine() = with;
  launches_of.clear();
  launches_at_work.clear();
  is_broken = false;
  shared_allowed.clear();
  Counts& all = counts();
  all.variants.clear();
  all.launches = all.synchronisations = all.bytes_uploaded = all.bytes_downloaded = 0;
  all.most_bytes_held = all.allocations_refused = all.devices_used = 0;
}

cudaError_t launch(const cudaLaunchConfig_t& config, const void* kernel,
                   const std::function<void()>& call, const LaunchFacts& facts,
                   const std::function<Spoilt()>& spoil) {
  if (health() != cudaSuccess) return health();
  if (has(machine().too_new)) return cudaErrorNoKernelImageForDevice;
  const unsigned threads = config.blockDim.x;
  if (config.gridDim.x == 0 || threads == 0 || threads > 1024 || threads % 32 != 0)
    return cudaErrorInvalidConfiguration;
  if (config.dynamicSmemBytes > shared_limit_of(kernel)) return cudaErrorInvalidValue;
  const long variant = variant_of(kernel, config);
  const auto number = static_cast<long>(++counts().launches);
  const long at_work = count_launch(facts.is_at_work);
  const Machine& faults = machine();
  const bool is_spoilt = has(faults.spoil) && (faults.spoil < 0 || faults.spoil == variant) &&
                         facts.size >= faults.spoil_size && number >= faults.spoil_launch &&
                         at_work >= faults.spoil_at_work;
  const Spoilt wrong = is_spoilt ? spoil() : call;
  note_launch(variant, config,
              run_grid(
                  config, [&] { is_in_spoilt_place() ? wrong() : call(); },
                  faults.order * 1'000'003 + number));
  return cudaSuccess;
}

cudaError_t launch_for_thrust() {
  count_launch(false);
  return health();
}

}  // namespace eastsim::emulator

using namespace eastsim::emulator;

cudaError_t cudaDriverGetVersion(int* version) {
  *version = static_cast<int>(machine().driver);
  return cudaSuccess;
}

cudaError_t cudaGetDeviceCount(int* count) {
  std::this_thread::sleep_for(std::chrono::milliseconds(machine().survey_ms));
  if (machine().driver < 13000) return cudaErrorInsufficientDriver;
  if (visible_cards().empty()) return cudaErrorNoDevice;
  *count = static_cast<int>(visible_cards().size());
  return cudaSuccess;
}

cudaError_t cudaSetDevice(int index) {
  if (index < 0 || index >= std::ssize(visible_cards())) return cudaErrorInvalidDevice;
  device = index;
  return health();
}

cudaError_t cudaSetDeviceFlags(unsigned /*flags*/) { return health(); }

cudaError_t cudaGetDevice(int* index) {
  *index = device;
  return cudaSuccess;
}

cudaError_t cudaGetDeviceProperties(cudaDeviceProp* properties, int index) {
  properties->uuid.bytes[0] = static_cast<char>(visible_cards().at(index));
  std::snprintf(properties->name, sizeof properties->name, "emulated on the CPU");
  properties->major = static_cast<int>(machine().architecture / 10);
  properties->minor = static_cast<int>(machine().architecture % 10);
  properties->multiProcessorCount = static_cast<int>(machine().multiprocessors);
  properties->totalGlobalMem = static_cast<std::size_t>(machine().memory);
  properties->sharedMemPerMultiprocessor = shared_limit() + 1024;
  properties->maxThreadsPerMultiProcessor = 32 * kWarpsPerMultiprocessor;
  properties->sharedMemPerBlockOptin = shared_limit();
  return cudaSuccess;
}

cudaError_t cudaDeviceGetAttribute(int* value, cudaDeviceAttr which, int index) {
  if (which == cudaDevAttrMultiProcessorCount) {
    *value = static_cast<int>(machine().multiprocessors);
  } else if (which == cudaDevAttrMaxSharedMemoryPerBlockOptin) {
    *value = static_cast<int>(shared_limit());
  } else if (which == cudaDevAttrMaxThreadsPerMultiProcessor) {
    *value = 32 * kWarpsPerMultiprocessor;
  } else if (which == cudaDevAttrComputeMode) {
    *value =
        has(machine().exclusive, index) ? cudaComputeModeExclusiveProcess : cudaComputeModeDefault;
  } else if (which == cudaDevAttrKernelExecTimeout) {
    *value = static_cast<int>(machine().watchdog);
  } else {
    return cudaErrorInvalidValue;
  }
  return cudaSuccess;
}

cudaError_t cudaFuncSetAttribute(const void* kernel, cudaFuncAttribute which, int value) {
  if (has(machine().too_new)) return cudaErrorNoKernelImageForDevice;
  const auto bytes = static_cast<std::size_t>(value);
  if (which != cudaFuncAttributeMaxDynamicSharedMemorySize || bytes > shared_limit())
    return cudaErrorInvalidValue;
  const std::lock_guard lock(mutex);
  shared_allowed[{device, kernel}] = bytes;
  return cudaSuccess;
}

/// Emulated code has no registers.
cudaError_t cudaFuncGetAttributes(cudaFuncAttributes* attributes, const void* /*kernel*/) {
  std::this_thread::sleep_for(std::chrono::milliseconds(machine().load_ms));
  *attributes = {};
  return has(machine().too_new) ? cudaErrorNoKernelImageForDevice : health();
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
  if (health() != cudaSuccess) return health();
  const std::lock_guard lock(mutex);
  *free = free_bytes();
  *total = static_cast<std::size_t>(machine().memory);
  return cudaSuccess;
}

cudaError_t cudaMalloc(void** address, size_t bytes) {
  if (health() != cudaSuccess) return health();
  const std::lock_guard lock(mutex);
  if (bytes + static_cast<std::size_t>(machine().memory_hidden) > free_bytes()) {
    ++counts().allocations_refused;
    return cudaErrorMemoryAllocation;
  }
  *address = std::memset(std::malloc(bytes), 0xA5, bytes);
  allocations[*address] = {bytes, device};
  counts().most_bytes_held =
      std::max(counts().most_bytes_held.load(), machine().memory - free_bytes());
  return cudaSuccess;
}

cudaError_t cudaFree(void* address) {
  const std::lock_guard lock(mutex);
  allocations.erase(address);
  std::free(address);
  return is_broken ? cudaErrorLaunchFailure : cudaSuccess;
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
  (download ? counts().bytes_downloaded : counts().bytes_uploaded) += bytes;
  if (download) ++counts().synchronisations;
  if (download && has(machine().corrupt) && bytes > 1024) static_cast<char*>(to)[bytes - 8] ^= 1;
  return cudaSuccess;
}

cudaError_t cudaDeviceSynchronize() {
  ++counts().synchronisations;
  return health();
}

cudaError_t cudaGetLastError() { return health(); }

const char* cudaGetErrorString(cudaError_t status) {
  if (status == cudaErrorMemoryAllocation) return "out of memory";
  if (status == cudaErrorDevicesUnavailable)
    return "CUDA-capable device(s) is/are busy or unavailable";
  if (status == cudaErrorNoKernelImageForDevice)
    return "no kernel image is available for execution on the device";
  return status == cudaErrorLaunchFailure ? "unspecified launch failure" : "invalid call";
}
