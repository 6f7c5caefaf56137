// The cluster of a build without MPI.
#include "eastsim/error.hpp"
#include "run/schedule/cluster/cluster.hpp"

namespace eastsim {

std::unique_ptr<Cluster> join_mpi(const Launch& launch) {
  throw BadInput(
      launch.launcher +
      " started several ranks, but this eastsim was built without MPI; give each its own --shard");
}

}  // namespace eastsim
