// What a run folder holds, and what it lacks.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "base/listener.hpp"
#include "plan/planning.hpp"
#include "store/folder.hpp"

namespace eastsim {

/// Throws BadInput unless the folder holds a run that this version can read.
Plan read_plan(const store::Folder& folder);
void write_plan(const store::Folder& folder, const Plan& plan);

/// One of the jobs of an array, as --shard INDEX/COUNT names it.
struct ShardIndex {
  unsigned index = 0;
  unsigned count = 1;
};

struct MissingReplicas {
  std::uint32_t point;
  store::Range range;
};

/// The replicas of one point that belong to a shard. Shards take equal parts of every point, and
/// take turns at the remainders.
store::Range shard_range(std::uint64_t replicas, std::size_t point, std::size_t points,
                         ShardIndex shard);

/// The replicas that a shard still lacks. The plan must have one seed.
std::vector<MissingReplicas> find_missing(const store::Folder& folder, const Plan& plan,
                                          const std::vector<Point>& points, ShardIndex shard);

/// Checks the shard's files. Each one that is damaged or belongs to another run is renamed, with a
/// warning.
void set_aside_damage(const store::Folder& folder, const Plan& plan,
                      const std::vector<Point>& points, ShardIndex shard, const Listener& warn);

/// Removes every batch and checkpoint that holds any of these replicas.
void discard(const store::Folder& folder, const std::vector<Point>& points, std::uint64_t seed,
             const std::vector<MissingReplicas>& replicas);

/// Removes the checkpoints of replicas that are all finished.
void remove_spent_checkpoints(const store::Folder& folder, const Plan& plan);

}  // namespace eastsim
