// What a profiler would count. None of it is a time. Thrust's own work is not in it.
#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

namespace eastsim::emulator {

/// A warp step takes lanes from one meeting to the next: a vote, a shuffle or a __syncwarp.
struct Steps {
  std::uint64_t of_warps = 0;
  std::uint64_t of_lanes = 0;
  std::uint64_t shuffles = 0;  ///< among the steps of warps

  Steps& operator+=(const Steps& more) {
    of_warps += more.of_warps;
    of_lanes += more.of_lanes;
    shuffles += more.shuffles;
    return *this;
  }

  [[nodiscard]] double share_active() const {
    return static_cast<double>(of_lanes) / static_cast<double>(32 * of_warps);
  }
};

/// A kernel, with one amount of shared memory to a warp.
struct Variant {
  const void* kernel;
  std::size_t shared_per_warp;
  std::uint64_t launches = 0;
  std::uint64_t most_warps = 0;  ///< in one launch
  std::uint64_t most_steps = 0;  ///< of all warps, in one launch
  Steps steps = {};

  [[nodiscard]] std::string name() const;
};

struct Counts {
  std::vector<Variant> variants;  ///< in the order of first launch
  std::atomic<std::uint64_t> launches = 0;
  std::atomic<std::uint64_t> synchronisations = 0;  ///< downloads are among them
  std::atomic<std::uint64_t> bytes_uploaded = 0;
  std::atomic<std::uint64_t> bytes_downloaded = 0;
  std::atomic<std::uint64_t> most_bytes_held = 0;  ///< by one device
  std::atomic<std::uint64_t> allocations_refused = 0;
  std::atomic<std::uint64_t> devices_used = 0;  ///< a bit for each

  /// Of the kernels whose name has this in it.
  [[nodiscard]] Steps steps_of(const std::string& part) const;
  [[nodiscard]] std::string report() const;
};

Counts& counts();

}  // namespace eastsim::emulator
