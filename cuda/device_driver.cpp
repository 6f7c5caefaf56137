#include "cuda/device_driver.hpp"

#include <algorithm>

namespace eastsim::gpu {
namespace {

bool everyone(const Replica* /*replica*/) { return true; }

}  // namespace

DeviceDriver::DeviceDriver(int device, std::size_t replicas_per_multiprocessor) : device_(device) {
  check(cudaSetDevice(device_), "starting");
  // By default a thread spins while it waits for a kernel, on a core that has work of its own.
  check(cudaSetDeviceFlags(cudaDeviceScheduleBlockingSync), "starting");
  shared_bytes_per_warp_ = attribute(cudaDevAttrMaxSharedMemoryPerBlockOptin) / kFewestWarpsInBlock;
  replicas_wanted_ = replicas_per_multiprocessor * attribute(cudaDevAttrMultiProcessorCount);
  std::size_t free = 0;
  std::size_t total = 0;
  check(cudaMemGetInfo(&free, &total), "measuring its memory");
  // The rest is for the engine to work in: the lanes need five times a chain's own size.
  bytes_wanted_ = free / 8;
}

bool DeviceDriver::wants_more(std::size_t replicas, std::size_t bytes) const {
  return replicas < std::min(replicas_wanted_, most_replicas_) && bytes < bytes_wanted_;
}

void DeviceDriver::advance(std::span<Replica* const> replicas, const Slice& slice) {
  check(cudaSetDevice(device_), "starting");
  std::vector<Replica*> chosen(replicas.begin(), replicas.end());
  for (bool is_tidy = false; !chosen.empty(); is_tidy = true) {
    chosen.resize(std::min(chosen.size(), most_replicas_));
    try {
      resident_.select(chosen);
      run_kernels(resident_, slice);
      return resident_.bring_back(everyone, Which::finished);
    } catch (const OutOfMemory& error) {
      resident_.bring_back(everyone, Which::all);
      make_room();
      if (is_tidy && chosen.size() == 1)
        throw std::runtime_error(std::string(error.what()) + " for even one replica");
      if (is_tidy) most_replicas_ = chosen.size() / 2;
      std::erase_if(chosen, [](const Replica* replica) { return replica->done(); });
    }
  }
}

void DeviceDriver::recall(std::span<Replica> replicas) {
  check(cudaSetDevice(device_), "starting");
  resident_.bring_back(
      [replicas](const Replica* one) {
        return !std::less()(one, replicas.data()) &&
               std::less()(one, replicas.data() + replicas.size());
      },
      Which::all);
}

}  // namespace eastsim::gpu
