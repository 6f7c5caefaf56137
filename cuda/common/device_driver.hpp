// What every GPU engine does around its kernels: fit replicas into memory, and keep them there.
#pragma once

#include <functional>
#include <limits>

#include "engines/driver.hpp"

namespace eastsim::gpu {

using ReplicaFilter = std::function<bool(const Replica*)>;

/// Which replicas a download takes off the device. With `copies` the host gets them all, and the
/// device keeps them too.
enum class Retrieval { finished, all, copies };

inline bool any_replica(const Replica* /*replica*/) { return true; }

class DeviceDriver : public Driver {
 public:
  struct OccupancyTarget {
    /// How many replicas keep one multiprocessor busy through many launches.
    std::size_t replicas;
    std::size_t in_warp = 1;  ///< How many replicas one warp can work on at once.
  };

  DeviceDriver(int device, OccupancyTarget target);

  void advance(std::span<Replica* const> replicas, const TimeSlice& slice) final;
  void recall(std::span<Replica> replicas) final { retrieve_some(replicas, Retrieval::all); }
  void refresh(std::span<Replica> replicas) final { retrieve_some(replicas, Retrieval::copies); }
  [[nodiscard]] std::vector<Replica*> next_launch(std::span<Replica* const> replicas) const final;
  [[nodiscard]] bool wants_more(std::size_t replicas, std::size_t bytes) const final;
  [[nodiscard]] std::size_t replicas_to_fill() const override { return replicas_to_fill_; }

 protected:
  /// Launches kernels at least once, and goes on until all replicas are done, the slice is over, or
  /// another kernel is needed. After OutOfMemory, retrieve() must still work for every replica.
  virtual void advance_on_device(std::span<Replica* const> replicas, const TimeSlice& slice) = 0;

  /// Downloads the chosen replicas. Each host copy is updated wholly or not at all. Replicas that
  /// stay on the device have their events_on_device updated.
  virtual void retrieve(const ReplicaFilter& filter, Retrieval which) = 0;

  /// Whether one kernel can run the replicas of both setups.
  [[nodiscard]] virtual bool can_share_launch(const Setup& /*one*/, const Setup& /*other*/) const {
    return true;
  }
  /// How many replicas, from the front of this list, one call of advance_on_device() should take.
  [[nodiscard]] virtual std::size_t most_at_once(std::span<Replica* const> replicas) const {
    return replicas.size();
  }

  /// Frees device memory that the driver keeps only to save time.
  virtual void make_room() {}

  /// The memory that a driver may take for workspaces which belong to warps, and not to replicas.
  [[nodiscard]] std::size_t bytes_for_warps() const { return 2 * bytes_wanted_; }

  /// The shared memory that one warp may use, such that kFewestWarpsInBlock warps fit in a block.
  [[nodiscard]] std::uint32_t shared_bytes_per_warp() const { return shared_bytes_per_warp_; }

 private:
  void retrieve_some(std::span<Replica> replicas, Retrieval which);

  int device_;
  std::uint32_t shared_bytes_per_warp_;
  std::size_t replicas_wanted_;
  std::size_t replicas_to_fill_;
  std::size_t bytes_wanted_;
  /// Lowered whenever the device runs out of memory.
  std::size_t most_replicas_ = std::numeric_limits<std::size_t>::max();
};

}  // namespace eastsim::gpu
