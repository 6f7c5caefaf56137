// The file that holds every flip of one replica. It grows as the replica runs.
//
// Its bytes follow from the replica alone, so a replica that goes on from a checkpoint writes again
// what may be there already. The replica's tallies have the length and the checksum of the part
// that counts.
#pragma once

#include <functional>

#include "base/files.hpp"
#include "model/setup/flip_blocks.hpp"
#include "model/setup/setup.hpp"

namespace eastsim::store {

/// Whether the file has all the flips that these tallies have counted. That is so if none are
/// saved.
bool is_flip_log_whole(const fs::path& path, const Setup& setup,
                       std::span<const std::int64_t> tallies);

/// Passes on a replica's flips in order, a few thousand at a time. Throws std::runtime_error,
/// before it passes on any, unless the log is whole.
void read_flip_log(const fs::path& path, const Setup& setup, std::span<const std::int64_t> tallies,
                   const std::function<void(std::span<const Flip>)>& visit);

}  // namespace eastsim::store
