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
  int architecture = 0;  ///< 80 for sm_80
  int multiprocessors = 0;
  std::size_t memory = 0;
  std::size_t shared_per_block = 0;
  bool emulated = false;
  int shared_per_multiprocessor = 0;
  int threads_per_multiprocessor = 0;
  int memory_bus_bits = 0;
  bool has_watchdog = false;  ///< it drives a display, and ends a kernel that takes seconds
  bool is_exclusive = false;  ///< only one process at a time may use it, or none
  std::uint64_t device_id =
      0;  ///< from its UUID: the same in every process, whatever its index there
};

struct Survey {
  std::vector<Device> devices;  ///< the usable ones
  std::string why_none;
  std::vector<std::string> problems = {};  ///< of GPUs that are there, and cannot be used
  int driver_version = 0;                  ///< 13000 for CUDA 13.0
  int runtime_version = 0;
};

/// Does not throw for a GPU's fault.
Survey survey();

}  // namespace eastsim::gpu
