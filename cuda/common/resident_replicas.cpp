#include "cuda/common/resident_replicas.hpp"

#include <algorithm>

namespace eastsim::gpu {

void ResidentReplicas::select(std::span<Replica* const> replicas, const WorkspaceSize& workspace) {
  // The most bytes that are moved at once. The host makes a copy of them while it does so.
  constexpr std::size_t kBatchBytesAtOnce = 64 << 20;
  are_new_ = !std::ranges::equal(replicas, selected_);
  if (!are_new_) return;
  selected_.clear();
  for (auto next = replicas.begin(); next != replicas.end();) {
    std::vector<Replica*> newcomers;
    for (std::size_t bytes = 0; next != replicas.end() && bytes < kBatchBytesAtOnce; ++next) {
      if (on_device_.contains(*next)) continue;
      newcomers.push_back(*next);
      bytes += (*next)->setup->bytes();
    }
    if (newcomers.empty()) break;
    const DeviceBatch& batch = batches_.emplace_back(newcomers, workspace);
    for (std::size_t i = 0; i < newcomers.size(); ++i)
      on_device_[newcomers[i]] = batch.on_device(i);
  }
  std::vector<DeviceReplica> entries;
  entries.reserve(replicas.size());
  for (const Replica* replica : replicas) entries.push_back(on_device_.at(replica));
  selected_on_device_ = Buffer(entries);
  selected_.assign(replicas.begin(), replicas.end());
}

core::Progress ResidentReplicas::progress_of(std::uint32_t index) const {
  core::Progress progress{};
  copy_down(&progress, on_device_.at(selected_[index]).view.progress, 1);
  return progress;
}

Replica ResidentReplicas::copy_of(std::uint32_t index) const {
  const core::ReplicaView& view = on_device_.at(selected_[index]).view;
  Replica copy(*selected_[index]->setup);
  copy.progress = progress_of(index);
  copy_down(copy.words.data(), view.words, copy.words.size());
  copy_down(copy.tallies.data(), view.tallies, copy.tallies.size());
  return copy;
}

void ResidentReplicas::retrieve(const ReplicaFilter& filter, Retrieval which) {
  for (DeviceBatch& batch : batches_) {
    for (const Replica* replica : batch.retrieve(filter, which)) {
      on_device_.erase(replica);
      selected_.clear();
    }
  }
  batches_.remove_if([](const DeviceBatch& batch) { return batch.is_empty(); });
  if (selected_.empty()) selected_on_device_ = Buffer<DeviceReplica>();
}

}  // namespace eastsim::gpu
