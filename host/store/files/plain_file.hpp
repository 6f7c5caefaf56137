// One plain HDF5 file of a whole run, written replica by replica.
#pragma once

#include <functional>
#include <span>
#include <string>

#include "base/files.hpp"
#include "model/setup/point.hpp"

namespace eastsim::store {

/// Adds a replica, given the setup of its own seed and the place of its log of flips, if it has
/// one.
using AddReplica = std::function<void(const Setup&, Tallies, const fs::path& flip_log)>;
using AddPoint = std::function<void(const Point&, const std::function<void(const AddReplica&)>&)>;

/// `fill` adds each point, and within it each replica. With `unpack`, spins are bytes in the shape
/// of the lattice, and otherwise bits. The file appears only when it is whole.
void write_plain_file(const fs::path& path, const std::string& manifest, bool unpack,
                      const std::function<void(const AddPoint&)>& fill);

}  // namespace eastsim::store
