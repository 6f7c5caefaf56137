// From the batches of a run folder to its tables and plots.
#pragma once

#include "ensemble/inventory.hpp"

namespace eastsim {

struct Findings {
  Analysis analysis;
  std::uint64_t replicas = 0;  ///< that the plan asks for, over all points
  std::uint64_t replicas_read = 0;
};

/// Reads each replica once, in order, however the batches overlap. Writes nothing. A damaged batch
/// is left out, with a warning.
Findings analyse_folder(const store::Folder& folder, const Plan& plan);

/// Writes the tables and, if the options allow, the plots, in the folder `options.out`.
void publish(const std::vector<Table>& tables, const plot::Figures& figures,
             const RunOptions& options);

}  // namespace eastsim
