// Which launcher started this process, and which rank it is, as the environment tells.
#pragma once

#include <filesystem>
#include <string>

namespace eastsim {

/// A process's index among several ranks, and their number.
struct RankIndex {
  unsigned index = 0;
  unsigned count = 1;
};

struct Launch {
  /// Reads the environment, and does not start MPI. A batch script, or a Slurm step of one task,
  /// counts as a process on its own.
  static Launch from_environment();

  [[nodiscard]] bool by_mpirun() const { return rank.count > 1 && launcher == "mpirun"; }

  /// It is mpirun for Open MPI, mpiexec for MPICH and its relatives, or srun.
  std::string launcher = {};
  RankIndex rank = {};
  /// The index among the ranks of this node. It is known only under mpirun.
  RankIndex on_node = {};
  /// Under mpirun, a path for a note by this rank alone, in a folder that is removed when the job
  /// ends. It may be empty.
  std::filesystem::path note = {};
  bool has_pmi = false;   ///< Whether there is PMI, through which MPICH finds the other ranks.
  bool has_pmix = false;  ///< Whether there is PMIx, through which Open MPI finds them.
};

}  // namespace eastsim
