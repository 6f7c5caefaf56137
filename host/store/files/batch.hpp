// The tallies of finished replicas, as one HDF5 file.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "base/files.hpp"
#include "model/setup/setup.hpp"
#include "store/files/range.hpp"

namespace eastsim::store {

/// The replicas are consecutive ones of one setup.
void write_batch(const fs::path& path, std::span<const Replica> replicas);

/// The tallies of one replica after another. Both throw InvalidFile.
std::vector<std::int64_t> read_batch(const fs::path& path, const Setup& setup, const Range& range);
void check_batch(const fs::path& path, const Setup& setup, const Range& range);

}  // namespace eastsim::store
