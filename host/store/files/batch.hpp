// The tallies of finished replicas, as one HDF5 file.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "base/files.hpp"
#include "model/setup/setup.hpp"
#include "store/files/range.hpp"

namespace eastsim::store {

/// The replicas must be consecutive, and belong to one setup.
void write_batch(const fs::path& path, std::span<const Replica> replicas);

/// read_batch() returns the tallies of one replica after another. Both functions throw InvalidFile.
std::vector<std::int64_t> read_batch(const fs::path& path, const Setup& setup, const Range& range);
void check_batch(const fs::path& path, const Setup& setup, const Range& range);

}  // namespace eastsim::store
