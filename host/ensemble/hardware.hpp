// The cores or the GPUs that this process will use.
#pragma once

#include <string>
#include <vector>

#include "eastsim/eastsim.hpp"
#include "ensemble/launch.hpp"
#include "gpu.hpp"

namespace eastsim {

struct Hardware {
  unsigned threads = 1;
  std::vector<gpu::Device> devices = {};  ///< empty on the CPU

  [[nodiscard]] unsigned workers() const {
    return devices.empty() ? threads : static_cast<unsigned>(devices.size());
  }
  [[nodiscard]] std::string description() const;
};

/// Throws BadInput if the options ask for what is not there.
Hardware choose_hardware(const RunOptions& options, Place on_node = {});

/// The ranks of a node take its GPUs in turn, and share them if there are too few.
std::vector<gpu::Device> share_of(const std::vector<gpu::Device>& devices, Place rank);

}  // namespace eastsim
