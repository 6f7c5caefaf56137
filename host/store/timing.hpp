// How long the commands that filled a run folder took. It depends on the machine, so it stays out
// of the tables and the manifest.
#pragma once

#include "store/folder.hpp"

namespace eastsim::store {

struct Timing {
  double seconds = 0;  ///< The wall time until the replicas were done, without tables and plots.
  double events = 0;
  double flips = 0;  ///< The model's flips in the replicas that were finished, or kNone.
  std::uint64_t commands = 0;
};

/// Each command writes a file of its own, so shards need no lock.
void record_timing(const Folder& folder, const Timing& timing, const std::string& hardware);

/// The sum over all commands. A file that cannot be read is left out.
Timing total_timing(const Folder& folder);

/// A sentence with the time, the events and the flips, and their rates. It is empty for no
/// commands.
std::string timing_text(const Timing& timing);

}  // namespace eastsim::store
