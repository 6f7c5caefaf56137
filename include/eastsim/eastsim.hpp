// The eastsim library: what the command line does, from C++. Bad requests throw BadInput.
//
// Later releases add members to the end of these structs, so initialise them by name.
#pragma once

#include <atomic>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "eastsim/error.hpp"
#include "eastsim/settings.hpp"
#include "eastsim/table.hpp"

namespace eastsim {

/// Everything that decides the numbers.
struct Request {
  std::string experiment;  ///< a simulation's command, such as equilibrium
  Settings settings = {};  ///< the experiment's flags, and replicas, engine and no-fold
  std::uint64_t seed = 1;
};

struct RunProgress {
  double share = 0;  ///< of the work that this call set out to do; an estimate
  double seconds = 0;
  std::uint64_t events = 0;
  std::uint64_t replicas_done = 0;
  std::uint64_t replicas = 0;
  double tables = 0;  ///< the share done of the zone tables that are being built, if any are
  bool counts_points = false;  ///< of an exact result, in place of replicas
};

/// Where and how the work is done. None of it changes the numbers, once the engine is chosen.
struct RunOptions {
  std::filesystem::path out;
  std::string backend = "auto";   ///< auto (the CPU and the GPUs together), cpu or cuda
  unsigned threads = 0;           ///< zero for every core
  std::vector<int> devices = {};  ///< empty for every GPU
  double time_limit = 0;          ///< in seconds; zero for none
  double checkpoint_every = 600;  ///< in seconds
  unsigned shard = 0;
  unsigned shards = 1;
  bool plots = true;
  const std::atomic<bool>* stop = nullptr;  ///< set it to stop early, with nothing lost
  /// These are called on the calling thread.
  std::function<void(const RunProgress&)> on_progress = {};
  std::function<void(const std::string&)> on_note = {};
  std::function<void(const std::string&)> on_warning = {};
  /// If false, Result::tables have no rows, and memory is needed for only one point's.
  bool keep_tables = true;
  /// If false, the ranks of mpirun, mpiexec or srun each work alone, and MPI is never started.
  bool join_ranks = true;
};

struct Result {
  /// False if work is left, in which case the tables hold the replicas that are finished.
  bool complete = false;
  std::vector<Table> tables = {};
  Table summary = {};                   ///< a few lines for a person to read
  std::vector<std::string> plots = {};  ///< each is NAME.png and NAME.pdf
  Table shares = {};                    ///< of this call's work: worker (CPU, GPU 0, …) and share
  /// Points of an exact result that missed their tolerance. Their values are empty, with a warning.
  std::uint64_t unresolved = 0;
};

/// Computes what the run folder lacks, and writes its tables and plots. Under mpirun every rank
/// calls this, and only the first gets tables.
Result simulate(const Request& request, const RunOptions& options);

/// Writes the tables and plots of the run folder `options.out` again, from its batches.
Result report(const RunOptions& options);

/// An exact result: coarsening, scaling, barrier, reach, passage, gap, ring or activity. Throws
/// Unresolved if any value cannot be had.
Table exact(std::string_view name, const Settings& settings);

/// The same as the only table of a Result. For activity it heeds out, threads, plots, stop and the
/// listeners, and a point that misses its tolerance does not cost the others.
Result exact_result(std::string_view name, const Settings& settings, const RunOptions& options);

std::string version();

}  // namespace eastsim
