// The GPU back end, as the host sees it. No CUDA type appears here.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

namespace eastsim::gpu {

struct Device {
  int index = 0;
  std::string name;
  int architecture = 0;  ///< The compute capability, such as 80 for sm_80.
  int multiprocessors = 0;
  std::size_t memory = 0;
  std::size_t shared_per_block = 0;
  bool emulated = false;
  int shared_per_multiprocessor = 0;
  int threads_per_multiprocessor = 0;
  int memory_bus_bits = 0;
  /// Whether it drives a display, and so ends a kernel that takes seconds.
  bool has_watchdog = false;
  /// Whether its compute mode admits only one process at a time, or none.
  bool is_exclusive = false;
  /// A hash of its UUID. It is the same in every process, whatever the device's index there.
  std::uint64_t device_id = 0;
};

struct Survey {
  std::vector<Device> devices;  ///< The devices that can be used.
  std::string why_none;
  /// A message for each GPU that is present but cannot be used.
  std::vector<std::string> problems = {};
  int driver_version = 0;  ///< For example, 13000 for CUDA 13.0.
  int runtime_version = 0;
};

/// Finds the GPUs. A faulty GPU is reported in the result, and throws nothing.
Survey survey();

}  // namespace eastsim::gpu
