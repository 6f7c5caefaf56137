// One plain HDF5 file of a whole run, written replica by replica.
#pragma once

#include <functional>
#include <span>
#include <string>

#include "base/files.hpp"
#include "model/setup/setup.hpp"

namespace eastsim::store {

using AddReplica =
    std::function<void(std::uint64_t seed, std::uint64_t replica, std::span<const std::int64_t>)>;
using AddPoint = std::function<void(const std::string& name, const Setup&,
                                    const std::function<void(const AddReplica&)>&)>;

/// `fill` adds each point, and within it each replica. The file appears only when it is whole.
void write_plain_file(const fs::path& path, const std::string& manifest,
                      const std::function<void(const AddPoint&)>& fill);

}  // namespace eastsim::store
