// The cores of a rank under Open MPI's mpirun. By default that binds each rank to one core or one
// socket, which would leave most of a node idle.
#pragma once

#include <string>

#include "platform/launch.hpp"

namespace eastsim {

struct Cores {
  unsigned bound = 1;        ///< that this thread may run on
  unsigned of_ranks = 1;     ///< that the ranks of its node have between them
  std::string warning = {};  ///< if some are left idle, though no one may have meant it
};

/// Those of the calling thread.
unsigned bound_cores();

/// Takes back the launcher's cores only if the binding is shown to be its default. Whatever a flag,
/// a parameter or a wrapper has withheld, or may have, stays withheld.
Cores cores_under_mpirun(RankIndex on_node);

}  // namespace eastsim
