// Replicas under way, saved so that any back end can go on with them.
#pragma once

#include <span>
#include <vector>

#include "base/files.hpp"
#include "model/setup/setup.hpp"
#include "store/files/range.hpp"

namespace eastsim::store {

void write_checkpoint(const fs::path& path, std::span<const Replica> replicas);

/// Throws InvalidFile.
std::vector<Replica> read_checkpoint(const fs::path& path, const Setup& setup, const Range& range);

}  // namespace eastsim::store
