// The cores of a rank under Open MPI's mpirun. By default that binds each rank to one core or one
// socket, which would leave most of a node idle.
#pragma once

#include <string>

#include "platform/launch.hpp"

namespace eastsim {

struct Cores {
  unsigned bound = 1;        ///< The cores on which this thread may run.
  unsigned of_ranks = 1;     ///< The cores that the ranks of this node have between them.
  std::string warning = {};  ///< Set if cores are left idle and the user may not have meant that.
};

/// The number of cores on which the calling thread may run.
unsigned bound_cores();

/// Frees this rank to run on all of the launcher's cores, but only if its binding is shown to be
/// mpirun's default. If a flag, a parameter or a wrapper may have chosen the binding, it stays.
Cores cores_under_mpirun(RankIndex on_node);

}  // namespace eastsim
