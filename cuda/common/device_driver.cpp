#include "cuda/common/device_driver.hpp"

#include <algorithm>

#include "cuda/common/runtime.hpp"

namespace eastsim::gpu {

DeviceDriver::DeviceDriver(int device, OccupancyTarget target) : device_(device) {
  check(cudaSetDevice(device_), "starting");
  // By default a thread spins while it waits for a kernel, on a core that has work of its own.
  check(cudaSetDeviceFlags(cudaDeviceScheduleBlockingSync), "starting");
  shared_bytes_per_warp_ = attribute(cudaDevAttrMaxSharedMemoryPerBlockOptin) / kFewestWarpsInBlock;
  const std::size_t multiprocessors = attribute(cudaDevAttrMultiProcessorCount);
  replicas_wanted_ = multiprocessors * target.replicas;
  // The device is full with one replica more than it has warps, so that some go through the queue.
  const std::size_t warps = attribute(cudaDevAttrMaxThreadsPerMultiProcessor) / 32 + 1;
  replicas_to_fill_ = std::min(replicas_wanted_, multiprocessors * warps * target.in_warp);
  std::size_t free = 0;
  std::size_t total = 0;
  check(cudaMemGetInfo(&free, &total), "measuring its memory");
  // The rest of the memory is for the engine to work in. The lanes need five times a chain's own
  // size.
  bytes_wanted_ = free / 8;
}

bool DeviceDriver::wants_more(std::size_t replicas, std::size_t bytes) const {
  return replicas < std::min(replicas_wanted_, most_replicas_) && bytes < bytes_wanted_;
}

std::vector<Replica*> DeviceDriver::next_launch(std::span<Replica* const> replicas) const {
  check(cudaSetDevice(device_), "starting");
  std::vector<Replica*> chosen;
  const Setup* admitted = replicas.front()->setup;
  for (Replica* replica : replicas) {
    if (replica->setup != admitted && !can_share_launch(*admitted, *replica->setup)) continue;
    admitted = replica->setup;
    chosen.push_back(replica);
  }
  chosen.resize(std::min(most_at_once(chosen), most_replicas_));
  return chosen;
}

void DeviceDriver::advance(std::span<Replica* const> replicas, const TimeSlice& slice) {
  std::vector<Replica*> chosen(replicas.begin(), replicas.end());
  for (bool is_tidy = false; !chosen.empty(); is_tidy = true) {
    chosen = next_launch(chosen);
    try {
      advance_on_device(chosen, slice);
      return retrieve(any_replica, Retrieval::finished);
    } catch (const OutOfMemory& error) {
      retrieve(any_replica, Retrieval::all);
      make_room();
      if (is_tidy && chosen.size() == 1)
        throw std::runtime_error(std::string(error.what()) + " for even one replica");
      if (is_tidy) most_replicas_ = chosen.size() / 2;
      std::erase_if(chosen, [](const Replica* replica) { return replica->done(); });
    }
  }
}

void DeviceDriver::retrieve_some(std::span<Replica> replicas, Retrieval which) {
  check(cudaSetDevice(device_), "starting");
  retrieve(
      [replicas](const Replica* one) {
        return !std::less()(one, replicas.data()) &&
               std::less()(one, replicas.data() + replicas.size());
      },
      which);
}

}  // namespace eastsim::gpu
