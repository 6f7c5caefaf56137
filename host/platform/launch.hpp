// Which launcher started this process, and which rank it is, as the environment tells.
#pragma once

#include <filesystem>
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

}  // namespace eastsim
