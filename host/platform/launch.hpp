// What the environment says of this process: who started it, and how much CPU and memory it may
// have.
#pragma once

#include <filesystem>
#include <optional>
#include <string>

namespace eastsim {

/// A process's place among several.
struct RankIndex {
  unsigned index = 0;
  unsigned count = 1;
};

struct Launch {
  /// Reading it starts nothing. A batch script, or a step of one task, is a process on its own.
  static Launch from_environment();

  [[nodiscard]] bool by_mpirun() const { return rank.count > 1 && launcher == "mpirun"; }

  std::string launcher = {};  ///< mpirun for Open MPI's, mpiexec for MPICH's and its kin, or srun
  RankIndex rank = {};
  RankIndex on_node = {};  ///< under mpirun
  /// Under mpirun, a name of this rank's own, in a folder that goes when the job ends. It may be
  /// empty.
  std::filesystem::path note = {};
  bool has_pmi = false;   ///< through which MPICH finds the other ranks
  bool has_pmix = false;  ///< and Open MPI does
};

/// The cores' worth of time that this process's control groups allow, of version 1 or 2, rounded
/// up. `root` stands for "/".
std::optional<unsigned> cpu_quota(const std::filesystem::path& root = "/");

/// In bytes: the machine's, or less if those groups or `ulimit -v` say so.
double memory_limit(const std::filesystem::path& root = "/");

}  // namespace eastsim
