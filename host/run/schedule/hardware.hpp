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
  /// Whether the CPU's threads take batches. If not, they only build tables.
  bool uses_cpu = true;
  /// Whether GPUs are still to be looked for. That is done in mid-run, if one would be of use.
  bool awaits_survey = false;
  double bytes_for_gpus = 0;  ///< The host memory that the replicas of all GPUs may take.
  std::vector<std::string> warnings = {};  ///< Warnings about GPUs and cores that are left out.
  unsigned most_busy = ~0U;                ///< The most threads that may take batches.

  [[nodiscard]] unsigned cpu_workers() const { return uses_cpu ? std::min(threads, most_busy) : 0; }
  [[nodiscard]] unsigned workers() const {
    return static_cast<unsigned>(devices.size()) + cpu_workers();
  }
  [[nodiscard]] std::string description() const;
};

/// Chooses the threads and GPUs, or throws BadInput if the options ask for what is not there.
/// `core_seconds` is the run's estimated time on one core. A run that would be over before a GPU
/// has started uses none, unless the options name one. The result has all GPUs that this rank sees,
/// and the ranks share them out later. With `may_survey_later`, it looks for GPUs now only if the
/// options name them.
Hardware choose_hardware(const RunOptions& options, RankIndex on_node = {},
                         double core_seconds = HUGE_VAL, bool may_survey_later = false);

/// The warnings about GPUs that are present and cannot be used.
std::vector<std::string> warnings_of(const gpu::Survey& survey);

/// Fits the hardware to the points. A worker may take any point, so GPUs join in only if every
/// engine has kernels. If replicas are so large that not every thread can hold one, the other
/// threads only help. Throws BadInput if not even one fits.
Hardware fit_for(const std::vector<Point>& points, Hardware hardware, RankIndex on_node);

}  // namespace eastsim
