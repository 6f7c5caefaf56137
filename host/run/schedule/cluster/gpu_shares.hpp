// Decides which rank drives which GPU. Slurm shows each rank its own choice of GPUs, numbered from
// zero, so only a device's identity tells whether two ranks see the same one.
#pragma once

#include <cstdint>
#include <vector>

#include "platform/gpus.hpp"
#include "run/schedule/cluster/cluster.hpp"

namespace eastsim {

using DeviceIds = std::vector<std::uint64_t>;

/// Given the devices that each rank sees, returns those that each should drive. Every device gets
/// one rank, as evenly as possible. A rank that would be left with none shares one.
std::vector<DeviceIds> assign_devices(const std::vector<DeviceIds>& seen);

/// Returns the devices of every rank, in the order of the ranks. All ranks must call it.
std::vector<DeviceIds> gather_device_ids(Cluster& cluster, const DeviceIds& mine);

/// Returns this rank's share of the devices that it sees. All ranks must call it.
std::vector<gpu::Device> share_of(std::vector<gpu::Device> seen, Cluster& cluster);

}  // namespace eastsim
