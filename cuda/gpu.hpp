// The GPU back end, as the host sees it. No CUDA type appears here.
#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <vector>

#include "setup/driver.hpp"

namespace eastsim::gpu {

struct Device {
  int index = 0;
  std::string name;
  int architecture = 0;  ///< 80 for sm_80
  int multiprocessors = 0;
  std::size_t memory = 0;
  std::size_t shared_per_block = 0;
  bool emulated = false;
};

struct Survey {
  std::vector<Device> devices;  ///< the usable ones
  std::string why_none;
};

Survey survey();

/// The tree's driver also runs superdomains.
std::unique_ptr<Driver> tree_driver(int device);
std::unique_ptr<Driver> lane_driver(int device);
std::unique_ptr<Driver> zone_driver(int device);

}  // namespace eastsim::gpu
