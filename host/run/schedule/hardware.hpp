// The cores and the GPUs that this process will use.
#pragma once

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include "eastsim/eastsim.hpp"
#include "plan/experiment.hpp"
#include "platform/gpus.hpp"
#include "platform/launch.hpp"

namespace eastsim {

struct Hardware {
  unsigned threads = 1;
  std::vector<gpu::Device> devices = {};
  bool uses_cpu = true;                    ///< for batches
  double bytes_per_worker = 0;             ///< of replicas in the host's memory
  std::vector<std::string> warnings = {};  ///< of GPUs and cores that are left out
  unsigned most_busy = ~0U;                ///< threads that may take batches

  [[nodiscard]] unsigned cpu_workers() const { return uses_cpu ? std::min(threads, most_busy) : 0; }
  [[nodiscard]] unsigned workers() const {
    return static_cast<unsigned>(devices.size()) + cpu_workers();
  }
  [[nodiscard]] std::string description() const;
};

/// Throws BadInput if the options ask for what is not there. A run that is expected to take so many
/// seconds on one core may be over before a GPU has started, and then uses none unless they are
/// named. It has all the GPUs that it sees, until the ranks share them out.
Hardware choose_hardware(const RunOptions& options, RankIndex on_node = {},
                         double core_seconds = HUGE_VAL);

/// A worker takes any point, so the GPUs join in only if every engine has kernels. Threads for
/// whose libraries there is no room help to record those of the others. Throws BadInput if a
/// library fits nowhere.
Hardware fit_for(const std::vector<Point>& points, Hardware hardware, RankIndex on_node);

}  // namespace eastsim
