// The replicas that are on a device. They stay there until they are done or recalled.
#pragma once

#include <list>
#include <span>
#include <unordered_map>
#include <vector>

#include "cuda/common/device_batch.hpp"

namespace eastsim::gpu {

class ResidentReplicas {
 public:
  /// Makes these the replicas that kernels see, and uploads those that are not there yet.
  void select(std::span<Replica* const> replicas, const WorkspaceSize& workspace);

  /// Whether the latest select() changed anything.
  [[nodiscard]] bool are_new() const { return are_new_; }
  [[nodiscard]] std::span<Replica* const> replicas() const { return selected_; }
  [[nodiscard]] const DeviceReplica* on_device() const { return selected_on_device_.data(); }
  [[nodiscard]] std::uint32_t size() const { return static_cast<std::uint32_t>(selected_.size()); }
  [[nodiscard]] bool all_done() const { return count_unfinished(selected_on_device_) == 0; }

  /// These two download the present state of a selected replica.
  [[nodiscard]] core::Progress progress_of(std::uint32_t index) const;
  [[nodiscard]] Replica copy_of(std::uint32_t index) const;

  void retrieve(const ReplicaFilter& filter, Retrieval which);

 private:
  std::list<DeviceBatch> batches_;
  std::unordered_map<const Replica*, DeviceReplica> on_device_;
  std::vector<Replica*> selected_;
  Buffer<DeviceReplica> selected_on_device_;
  bool are_new_ = false;
};

}  // namespace eastsim::gpu
