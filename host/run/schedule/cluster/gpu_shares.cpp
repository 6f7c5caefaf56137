#include "run/schedule/cluster/gpu_shares.hpp"

#include <algorithm>
#include <map>
#include <sstream>

namespace eastsim {

std::vector<DeviceIds> assign_devices(const std::vector<DeviceIds>& seen) {
  std::map<std::uint64_t, std::vector<std::size_t>> ranks_seeing;
  DeviceIds device_ids;
  for (std::size_t rank = 0; rank < seen.size(); ++rank) {
    for (const std::uint64_t device_id : seen[rank]) {
      if (ranks_seeing[device_id].empty()) device_ids.push_back(device_id);
      ranks_seeing[device_id].push_back(rank);
    }
  }
  // The GPUs and the ranks that have the least choice go first.
  std::ranges::stable_sort(device_ids, {},
                           [&](std::uint64_t device_id) { return ranks_seeing[device_id].size(); });
  std::vector<DeviceIds> shares(seen.size());
  for (const std::uint64_t device_id : device_ids) {
    const std::size_t rank = std::ranges::min(ranks_seeing[device_id], {}, [&](std::size_t one) {
      return std::pair(shares[one].size(), seen[one].size());
    });
    shares[rank].push_back(device_id);
  }
  std::map<std::uint64_t, unsigned> guests;
  for (std::size_t rank = 0; rank < seen.size(); ++rank) {
    if (!shares[rank].empty() || seen[rank].empty()) continue;
    shares[rank] = {std::ranges::min(seen[rank], {},
                                     [&](std::uint64_t device_id) { return guests[device_id]; })};
    ++guests[shares[rank].front()];
  }
  return shares;
}

std::vector<DeviceIds> gather_device_ids(Cluster& cluster, const DeviceIds& mine) {
  std::string text;
  for (const std::uint64_t device_id : mine) text += std::to_string(device_id) + ' ';
  std::vector<DeviceIds> all;
  for (const std::string& theirs : cluster.gather(text)) {
    std::istringstream words(theirs);
    DeviceIds& device_ids = all.emplace_back();
    for (std::uint64_t device_id = 0; words >> device_id;) device_ids.push_back(device_id);
  }
  return all;
}

std::vector<gpu::Device> share_of(std::vector<gpu::Device> seen, Cluster& cluster) {
  DeviceIds mine;
  for (const gpu::Device& device : seen) mine.push_back(device.device_id);
  std::vector<DeviceIds> all = gather_device_ids(cluster, mine);
  std::size_t rank = cluster.in_world().index;
  if (all.size() == 1) {
    // Ranks of mpirun that work separately cannot ask each other, but mpirun shows them all the
    // same GPUs.
    all.resize(cluster.on_node().count, mine);
    rank = cluster.on_node().index;
  }
  const DeviceIds share = assign_devices(all).at(rank);
  std::erase_if(
      seen, [&](const gpu::Device& one) { return std::ranges::count(share, one.device_id) == 0; });
  return seen;
}

}  // namespace eastsim
