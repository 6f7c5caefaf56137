// Turns the batches of a run folder into its tables and plots.
#pragma once

#include "experiments/sweep_analysis.hpp"
#include "store/inventory.hpp"

namespace eastsim {

struct FolderAnalysis {
  Analysis analysis;
  std::uint64_t replicas = 0;  ///< The replicas that the plan asks for, over all points.
  std::uint64_t replicas_read = 0;
  /// Warnings of damaged files and missing replicas. They are among those of the analysis too.
  std::vector<std::string> faults;
};

/// Reads each replica once and in order, however the batches overlap, and writes nothing. An
/// invalid batch is left out, with a warning.
FolderAnalysis analyse_folder(const store::Folder& folder, const Plan& plan,
                              const TableSink& sink = {});

/// Calls visit(tallies) for each finished replica of one point and seed, once and in order.
void read_replicas(const store::FileSeries& series, const Setup& setup, std::uint64_t replicas,
                   const std::function<void(Tallies)>& visit, std::vector<std::string>& warnings);

/// The same as report(), without the advice that a run gives at its start.
Result publish_run(const RunOptions& options);

}  // namespace eastsim
