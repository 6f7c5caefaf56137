// Joins shards, or runs that differ only in their seed, their replicas or the values of their
// sweep.
#pragma once

#include <filesystem>
#include <vector>

#include "eastsim/eastsim.hpp"

namespace eastsim {

/// `options.out` must be a new folder, or a run that the sources could be merged with. The sources
/// are only read.
Result merge(const std::vector<std::filesystem::path>& sources, const RunOptions& options);

}  // namespace eastsim
