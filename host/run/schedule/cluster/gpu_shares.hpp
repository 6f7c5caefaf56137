// Which rank drives which GPU. Slurm shows each rank its own choice of them, numbered from zero, so
// only a card's identity tells whether two ranks see the same one.
#pragma once

#include <cstdint>
#include <vector>

#include "platform/gpus.hpp"
#include "run/schedule/cluster/cluster.hpp"

namespace eastsim {

using DeviceIds = std::vector<std::uint64_t>;

/// For each rank, from those that each sees. Every card gets one rank, as evenly as that allows. A
/// rank that is left with none shares one.
std::vector<DeviceIds> assign_devices(const std::vector<DeviceIds>& seen);

/// Every rank's, in order. All ranks call it.
std::vector<DeviceIds> gather_device_ids(Cluster& cluster, const DeviceIds& mine);

/// This rank's share of those that it sees. All ranks call it.
std::vector<gpu::Device> share_of(std::vector<gpu::Device> seen, Cluster& cluster);

}  // namespace eastsim
