// The replay engine on one GPU. Its replicas go through their phases each at its own pace, and a
// launch has the tasks of all.
#pragma once

#include <map>

#include "cuda/device_driver.hpp"
#include "cuda/launches.hpp"
#include "cuda/replay/phase.hpp"

namespace eastsim::gpu {

class ReplayDriver final : public DeviceDriver {
 public:
  explicit ReplayDriver(int device, const ReplayTuning& tuning = {});

  [[nodiscard]] std::string kernel_for(const Setup& setup) const override;

 private:
  struct Resident {
    CardLibrary library;
    std::unique_ptr<Phase> phase = {};  ///< null between two
  };

  void visit(std::span<Replica* const> replicas, const Slice& slice) override;
  void bring_back(const Among& among, Which which) override;
  void make_room() override {
    latest_basis_.reset();
    task_bytes_ = Buffer<char>();
  }

  Phase& phase_of(Replica& replica, const Slice& slice);
  std::shared_ptr<const CardBasis> basis_for(const Setup& setup, const Slice& slice);
  template <class Errand>
  void launch(std::vector<Enlisted<Errand>>& enlisted, LaunchBudget& budget, const Slice& slice);

  ReplayTuning tuning_;
  std::map<Replica*, Resident> residents_;
  std::shared_ptr<const CardBasis> latest_basis_;
  LaunchBudget record_budget_, passage_budget_, chain_budget_;
  Buffer<char> task_bytes_;  ///< of the latest launch
  Buffer<std::uint32_t> queue_{1};
};

}  // namespace eastsim::gpu
