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
  std::string experiment;  ///< The command of a simulation, such as "equilibrium".
  Settings settings = {};  ///< The experiment's flags, and "replicas", "engine" and "no-fold".
  std::uint64_t seed = 1;
};

struct RunProgress {
  /// An estimate of the share that is done, of the work that this call set out to do.
  double share = 0;
  double seconds = 0;
  std::uint64_t events = 0;
  std::uint64_t replicas_done = 0;
  std::uint64_t replicas = 0;
  double tables = 0;  ///< The share that is done of any zone tables that are being built.
  /// True if the counts are of the points of an exact result, and not of replicas.
  bool counts_points = false;
};

/// Where and how the work is done. None of it changes the numbers, once the engine is chosen.
struct RunOptions {
  std::filesystem::path out;
  /// One of "auto" (the CPU and the GPUs together), "cpu" and "cuda".
  std::string backend = "auto";
  unsigned threads = 0;           ///< Zero stands for every core.
  std::vector<int> devices = {};  ///< An empty list stands for every GPU.
  double time_limit = 0;          ///< In seconds. Zero stands for no limit.
  double checkpoint_every = 600;  ///< In seconds.
  unsigned shard = 0;
  unsigned shards = 1;
  bool plots = true;
  const std::atomic<bool>* stop = nullptr;  ///< Set this flag to stop early. No work is lost.
  /// These are called on the calling thread.
  std::function<void(const RunProgress&)> on_progress = {};
  std::function<void(const std::string&)> on_note = {};
  std::function<void(const std::string&)> on_warning = {};
  /// If this is false, Result::tables have no rows, and memory is needed for the rows of only one
  /// point.
  bool keep_tables = true;
  /// If false, the ranks of mpirun, mpiexec or srun each work alone, and MPI is never started.
  bool join_ranks = true;
};

struct Result {
  /// False if work is left, in which case the tables hold the replicas that are finished.
  bool complete = false;
  std::vector<Table> tables = {};
  Table summary = {};  ///< A few lines for a person to read.
  /// The names of the plots. Each is saved as NAME.png and NAME.pdf.
  std::vector<std::string> plots = {};
  /// Who did this call's work. The columns are worker (CPU, GPU 0, …) and share.
  Table shares = {};
  /// How many points of an exact result missed their tolerance. Their values are empty, and a
  /// warning says so.
  std::uint64_t unresolved = 0;
  /// Sentences that say what the plots leave out, and why a table has no rows.
  std::vector<std::string> notes = {};
};

/// Computes what the run folder lacks, and writes its tables and plots. Under mpirun every rank
/// calls this, and only the first gets tables.
Result simulate(const Request& request, const RunOptions& options);

/// Writes the tables and plots of the folder `options.out` again, from its batches or from the
/// points of the exact result activity.
Result report(const RunOptions& options);

/// Computes an exact result: coarsening, scaling, barrier, reach, passage, gap, ring or activity.
/// Throws Unresolved if any value cannot be had.
Table exact(std::string_view name, const Settings& settings);

/// Like exact(), but it returns the table in a Result. For activity it heeds the options out,
/// threads, plots and stop, and the listeners, and a point that misses its tolerance does not cost
/// the others.
Result exact_result(std::string_view name, const Settings& settings, const RunOptions& options);

std::string version();

}  // namespace eastsim
