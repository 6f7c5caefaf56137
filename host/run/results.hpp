// From the batches of a run folder to its tables and plots.
#pragma once

#include "experiments/sweep_analysis.hpp"
#include "store/inventory.hpp"

namespace eastsim {

struct FolderAnalysis {
  Analysis analysis;
  std::uint64_t replicas = 0;  ///< that the plan asks for, over all points
  std::uint64_t replicas_read = 0;
};

/// Reads each replica once, in order, however the batches overlap. Writes nothing. A batch that is
/// unfit is left out, with a warning.
FolderAnalysis analyse_folder(const store::Folder& folder, const Plan& plan,
                              const TableSink& sink = {});

/// Shows a point's finished replicas of one seed, once each and in order, with their numbers.
void read_replicas(const store::FileSeries& series, const Setup& setup, std::uint64_t replicas,
                   const std::function<void(std::uint64_t, Tallies)>& visit,
                   std::vector<std::string>& warnings);

/// As report(), without the advice that a run gives at its start.
Result publish_run(const RunOptions& options);

}  // namespace eastsim
