// Replicas of any setups that went to a device together, and share its allocations.
#pragma once

#include <functional>
#include <vector>

#include "cuda/common/buffers.hpp"
#include "cuda/common/device_driver.hpp"

namespace eastsim::gpu {

/// The words of DeviceReplica::workspace.
using WorkspaceSize = std::function<std::size_t(const Setup&)>;

class DeviceBatch {
 public:
  DeviceBatch(const std::vector<Replica*>& replicas, const WorkspaceSize& workspace);

  [[nodiscard]] DeviceReplica on_device(std::size_t index) const;
  [[nodiscard]] bool is_empty() const { return still_on_device_ == 0; }

  /// Returns those that it has let go of. Each changes on the host as a whole, or not at all. The
  /// others have their events_away brought up to date.
  std::vector<Replica*> retrieve(const ReplicaFilter& filter, Retrieval which);

 private:
  struct Member {
    Replica* replica;  ///< null once it is back
    const void* job;
    std::size_t words, tallies, end;  ///< places in contents_
    std::size_t workspace;
  };

  const void* upload_job(const Setup& setup);

  std::vector<Member> members_;
  std::size_t still_on_device_;
  Uploads jobs_;  ///< and their schedules
  Buffer<core::Progress> progress_;
  Buffer<std::uint64_t> contents_, workspaces_;
};

}  // namespace eastsim::gpu
