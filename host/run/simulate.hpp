// Runs a simulation on a cluster. All ranks must make the same call.
#pragma once

#include "eastsim/eastsim.hpp"
#include "run/schedule/cluster/cluster.hpp"

namespace eastsim {

Result simulate(const Request& request, const RunOptions& options, Cluster& cluster);

}  // namespace eastsim
