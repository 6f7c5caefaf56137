// The tree engines on one GPU.
#pragma once

#include "cuda/common/resident_driver.hpp"

namespace eastsim::gpu {

class TreeDriver final : public ResidentDriver {
 public:
  explicit TreeDriver(int device) : ResidentDriver(device, {128}) {}

  [[nodiscard]] std::string kernel_for(const Setup& setup) const override;

 private:
  [[nodiscard]] bool can_share_launch(const Setup& one, const Setup& other) const override;
  void run_kernels(const ResidentReplicas& resident, const TimeSlice& slice) override;
  /// One cascade of superdomains can go beyond the budget.
  [[nodiscard]] std::uint64_t most_events(const Setup& /*setup*/,
                                          std::uint32_t budget) const override {
    return std::uint64_t{128} * budget;
  }

  LaunchBudget budget_{1, 1 << 12};
};

}  // namespace eastsim::gpu
