// Joins shards, or runs that differ only in their seed, their replicas or the values of their
// sweep.
#pragma once

#include <filesystem>
#include <vector>

#include "eastsim/eastsim.hpp"

namespace eastsim {

/// `options.out` is new, or a run of the same kind. The sources are only read.
Result merge(const std::vector<std::filesystem::path>& sources, const RunOptions& options);

}  // namespace eastsim
