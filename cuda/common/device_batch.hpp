// A set of replicas that were uploaded together, and so share their allocations on the device.
#pragma once

#include <functional>
#include <vector>

#include "cuda/common/buffers.hpp"
#include "cuda/common/device_driver.hpp"

namespace eastsim::gpu {

/// Gives the size of a replica's DeviceReplica::workspace, in 64-bit words.
using WorkspaceSize = std::function<std::size_t(const Setup&)>;

class DeviceBatch {
 public:
  DeviceBatch(const std::vector<Replica*>& replicas, const WorkspaceSize& workspace);

  [[nodiscard]] DeviceReplica on_device(std::size_t index) const;
  [[nodiscard]] bool is_empty() const { return still_on_device_ == 0; }

  /// Downloads the chosen replicas, and returns those that the device no longer holds. Each host
  /// copy is updated wholly or not at all. Replicas that stay have their events_on_device updated.
  std::vector<Replica*> retrieve(const ReplicaFilter& filter, Retrieval which);

 private:
  struct Member {
    Replica* replica;  ///< Null once the replica is back on the host.
    const void* job;
    std::size_t words, tallies, end;  ///< Offsets into contents_.
    std::size_t workspace;
  };

  const void* upload_job(const Setup& setup);

  std::vector<Member> members_;
  std::size_t still_on_device_;
  Uploads jobs_;  ///< The jobs, with their schedules, marks and graphs.
  Buffer<core::Progress> progress_;
  Buffer<std::uint64_t> contents_, workspaces_;
};

}  // namespace eastsim::gpu
