#include "device_driver.hpp"

#include <algorithm>

#include "runtime.hpp"

namespace eastsim::gpu {
namespace {

/// The host holds the replicas too, and a copy while it moves them.
constexpr std::size_t kMostBytesWanted = 256 << 20;

/// A visit to the device lasts long enough to pay for the transfers, but a stop stays quick.
constexpr int kVisitOverUpload = 40;
constexpr std::chrono::seconds kLongestVisit(3);

std::size_t free_memory() {
  std::size_t free = 0;
  std::size_t total = 0;
  check(cudaMemGetInfo(&free, &total), "measuring its memory");
  return free;
}

}  // namespace

DeviceDriver::DeviceDriver(int device, std::size_t replicas_per_multiprocessor) : device_(device) {
  check(cudaSetDevice(device_), "starting");
  replicas_wanted_ = replicas_per_multiprocessor * attribute(cudaDevAttrMultiProcessorCount);
  bytes_wanted_ = std::min(free_memory() / 4, kMostBytesWanted);
}

bool DeviceDriver::wants_more(std::size_t replicas, std::size_t bytes) const {
  return replicas < std::min(replicas_wanted_, most_replicas_) && bytes < bytes_wanted_;
}

void DeviceDriver::advance(std::span<Replica* const> replicas, const Slice& slice) {
  check(cudaSetDevice(device_), "starting");
  std::size_t count = 0;
  std::size_t bytes = 0;
  const std::size_t room = free_memory() / 2;
  for (; count < std::min(replicas.size(), most_replicas_); ++count) {
    bytes += replicas[count]->setup->bytes();
    if (bytes > room && count != 0) break;
  }
  while (count != 0) {
    try {
      const Clock::time_point start = Clock::now();
      const Deck deck(replicas.first(count));
      const auto visit =
          std::min<Clock::duration>(kVisitOverUpload * (Clock::now() - start), kLongestVisit);
      play(deck, {std::max(slice.end, start + visit), slice.threads, slice.building});
      deck.download();
      return;
    } catch (const OutOfMemory& error) {
      if (count == 1) {
        throw std::runtime_error(std::string(error.what()) +
                                 ", for even one replica; use --backend cpu");
      }
      most_replicas_ = count /= 2;
    }
  }
}

}  // namespace eastsim::gpu
