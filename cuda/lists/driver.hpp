// The list engine on one GPU.
#pragma once

#include "cuda/common/resident_driver.hpp"

namespace eastsim::gpu {

class ListDriver final : public ResidentDriver {
 public:
  explicit ListDriver(int device) : ResidentDriver(device, {128}) {}

  [[nodiscard]] std::string kernel_for(const Setup& setup) const override;

 private:
  void run_kernels(const ResidentReplicas& resident, const TimeSlice& slice) override;
  [[nodiscard]] std::uint64_t most_events(const Setup& setup, std::uint32_t epochs) const override;

  LaunchBudget epochs_{1, 1 << 6};
};

}  // namespace eastsim::gpu
