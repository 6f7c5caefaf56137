// The base of a GPU driver whose replicas have no state but their words and tallies.
#pragma once

#include "cuda/common/launch_budget.hpp"
#include "cuda/common/resident_replicas.hpp"

namespace eastsim::gpu {

class ResidentDriver : public DeviceDriver {
 public:
  using DeviceDriver::DeviceDriver;

 protected:
  /// Does the work of advance_on_device(), once the replicas have been uploaded.
  virtual void run_kernels(const ResidentReplicas& resident, const TimeSlice& slice) = 0;

  [[nodiscard]] virtual std::size_t workspace_words(const Setup& /*setup*/) const { return 0; }

  /// AuditSample::most_events, for a launch with this budget.
  [[nodiscard]] virtual std::uint64_t most_events(const Setup& setup,
                                                  std::uint32_t budget) const = 0;

  /// Makes one launch under the slice's audit, if it has one. The audit passes `budget` on to
  /// Driver::reproduces().
  void launch_audited(const TimeSlice& slice, const LaunchShape& shape, std::uint32_t budget,
                      const std::function<void()>& launch) const;

  /// Makes audited launches until all replicas are done or the slice is over. `launch` is given the
  /// budget, and a zeroed counter from which its warps take further replicas.
  void launch_until_done(const TimeSlice& slice, const LaunchShape& shape, LaunchBudget& budget,
                         const std::function<void(std::uint32_t, std::uint32_t*)>& launch) const;

  void retrieve(const ReplicaFilter& filter, Retrieval which) final {
    resident_.retrieve(filter, which);
  }

 private:
  void advance_on_device(std::span<Replica* const> replicas, const TimeSlice& slice) final;

  ResidentReplicas resident_;
};

}  // namespace eastsim::gpu
