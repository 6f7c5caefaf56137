// The list engine on one GPU.
#pragma once

#include "cuda/common/resident_driver.hpp"

namespace eastsim::gpu {

class ListDriver final : public ResidentDriver {
 public:
  explicit ListDriver(int device) : ResidentDriver(device, {128}) {}

  [[nodiscard]] std::string kernel_for(const Setup& setup) const override;

 private:
  [[nodiscard]] bool can_share_launch(const Setup& one, const Setup& other) const override {
    return kernel_for(one) == kernel_for(other);
  }
  [[nodiscard]] std::size_t most_at_once(std::span<Replica* const> replicas) const override;
  void make_room() override { workspaces_ = Buffer<std::uint64_t>(); }
  void run_kernels(const ResidentReplicas& resident, const TimeSlice& slice) override;
  [[nodiscard]] std::uint64_t most_events(const Setup& setup, std::uint32_t epochs) const override;

  LaunchBudget epochs_{1, 1};
  Buffer<std::uint64_t> workspaces_;
  bool has_watchdog_ = attribute(cudaDevAttrKernelExecTimeout) != 0;
};

}  // namespace eastsim::gpu
