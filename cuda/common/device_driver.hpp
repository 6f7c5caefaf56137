// What every GPU engine does around its kernels: fit replicas into memory, and keep them there.
#pragma once

#include <functional>
#include <limits>

#include "engines/driver.hpp"

namespace eastsim::gpu {

using ReplicaFilter = std::function<bool(const Replica*)>;

/// Of `copies`, the device keeps the replicas too.
enum class Retrieval { finished, all, copies };

inline bool any_replica(const Replica* /*replica*/) { return true; }

class DeviceDriver : public Driver {
 public:
  struct OccupancyTarget {
    std::size_t replicas;     ///< that keep a multiprocessor busy through many launches
    std::size_t in_warp = 1;  ///< that a warp can have at once
  };

  DeviceDriver(int device, OccupancyTarget target);

  void advance(std::span<Replica* const> replicas, const TimeSlice& slice) final;
  void recall(std::span<Replica> replicas) final { retrieve_some(replicas, Retrieval::all); }
  void refresh(std::span<Replica> replicas) final { retrieve_some(replicas, Retrieval::copies); }
  [[nodiscard]] bool wants_more(std::size_t replicas, std::size_t bytes) const final;
  [[nodiscard]] std::size_t replicas_to_fill() const final { return replicas_to_fill_; }

 protected:
  /// Launches kernels at least once, and until all are done, the slice is over, or another
  /// kernel is needed. After OutOfMemory, it must still be able to bring all replicas back.
  virtual void advance_on_device(std::span<Replica* const> replicas, const TimeSlice& slice) = 0;

  /// Each replica changes on the host as a whole, or not at all. Those that are not wanted have
  /// their events_away brought up to date.
  virtual void retrieve(const ReplicaFilter& filter, Retrieval which) = 0;

  /// How many of the first of these one visit takes on.
  [[nodiscard]] virtual std::size_t most_at_once(std::span<Replica* const> replicas) const {
    return replicas.size();
  }

  /// Frees what it keeps only to save time.
  virtual void make_room() {}

  /// What a warp may have, if the fewest warps are to fit in a block.
  [[nodiscard]] std::uint32_t shared_bytes_per_warp() const { return shared_bytes_per_warp_; }

 private:
  void retrieve_some(std::span<Replica> replicas, Retrieval which);

  int device_;
  std::uint32_t shared_bytes_per_warp_;
  std::size_t replicas_wanted_;
  std::size_t replicas_to_fill_;
  std::size_t bytes_wanted_;
  std::size_t most_replicas_ = std::numeric_limits<std::size_t>::max();  ///< found to fit
};

}  // namespace eastsim::gpu
