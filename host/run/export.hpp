// A run folder as one HDF5 or CSV file that needs no knowledge of batches.
#pragma once

#include "store/inventory.hpp"

namespace eastsim {

/// Writes the replicas that are finished, warns of the rest, and returns how many it wrote. The
/// file is CSV if its name ends in .csv, and otherwise HDF5, in which `unpack` gives each spin a
/// byte. Throws BadInput if `run` is not a run folder, or if `file` exists.
std::uint64_t export_run(const fs::path& run, const fs::path& file, bool unpack,
                         const Listener& warn);

}  // namespace eastsim
