// The doubling engine on one GPU. All its replicas go through their rounds together.
#pragma once

#include <unordered_map>

#include "cuda/common/device_driver.hpp"
#include "cuda/doubling/growth.hpp"
#include "cuda/doubling/retiring.hpp"
#include "cuda/doubling/sweeping.hpp"

namespace eastsim::doubling::device {

class DoublingGpuDriver final : public gpu::DeviceDriver {
 public:
  /// The threads' rooms grow from `entries` as they have to. The result does not depend on it.
  explicit DoublingGpuDriver(int device, std::uint32_t entries = kUsualEntries);

  [[nodiscard]] std::string kernel_for(const Setup& /*setup*/) const override { return "doubling"; }
  /// A library has a thread for each record, so a few fill any GPU.
  [[nodiscard]] std::size_t replicas_to_fill() const override { return 3; }
  [[nodiscard]] std::uint32_t room_entries() const { return work_.launcher.entries(); }

 private:
  struct Workspace {
    explicit Workspace(std::uint32_t entries) : launcher(entries) {}

    Launcher launcher;
    Retiring retiring;
    Sweeping sweeping;
    Growth growth;
    gpu::Buffer<LevelView> views;
  };

  void advance_on_device(std::span<Replica* const> replicas, const TimeSlice& slice) override;
  void retrieve(const gpu::ReplicaFilter& filter, gpu::Retrieval which) override;
  [[nodiscard]] std::size_t most_at_once(std::span<Replica* const> replicas) const override;
  void make_room() override { work_ = Workspace(room_entries()); }

  Resident& upload_once(Replica& replica);
  void run_audited_round(const std::vector<Resident*>& residents, const TimeSlice& slice);
  void run_round(const std::vector<Resident*>& residents, const TimeSlice& slice);
  void upload_views(std::span<Participant> all);

  std::unordered_map<Replica*, Resident> residents_;
  Workspace work_;
  LevelMaker first_levels_;
};

}  // namespace eastsim::doubling::device
