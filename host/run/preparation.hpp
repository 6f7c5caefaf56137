// The steps that a simulation and its dry run both take before any work is done.
#pragma once

#include "plan/continuation.hpp"
#include "run/schedule/cluster/cluster.hpp"
#include "run/schedule/hardware.hpp"
#include "store/inventory.hpp"

namespace eastsim {

/// Returns once all ranks are known to have one valid request. All ranks must call it.
Plan agree_on_run(Cluster& cluster, const Request& request, const RunOptions& options,
                  bool dry_run);

/// Throws BadInput if the options name no valid shard.
ShardIndex shard_of(const RunOptions& options);

/// Chooses the hardware for the points as they are asked for. Every rank must have room before the
/// first writes anything. All ranks must call it.
Hardware hardware_for(const Plan& asked, const RunOptions& options, Cluster& cluster, bool dry_run);

/// A run goes on with the engine that it began with, and can only grow.
Continuation continuing(const std::optional<Plan>& stored, const Request& request,
                        const RunOptions& options);
/// What the request would compute, given what its folder holds now. Nothing is written.
Plan work_for(const Request& request, const RunOptions& options);

/// Gives the warnings that are known before anything runs.
void advise(const Request& request, const Plan& plan, const std::vector<Point>& points,
            const RunOptions& options);

}  // namespace eastsim
