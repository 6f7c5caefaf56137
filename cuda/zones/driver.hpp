// The zone engine on one GPU.
#pragma once

#include <list>
#include <memory>

#include "cuda/common/resident_driver.hpp"
#include "zone_tables/tables.hpp"

namespace eastsim::gpu {

class ZoneDriver final : public ResidentDriver {
 public:
  /// The largest stack that is kept in shared memory. A larger one is in global memory.
  static constexpr std::uint32_t kSharedStack = 160;

  /// The stack grows from `stack_size` as it has to. The result does not depend on it.
  explicit ZoneDriver(int device, std::uint32_t stack_size = kSharedStack)
      : ResidentDriver(device, {64}), stack_size_(stack_size) {}

  [[nodiscard]] std::string kernel_for(const Setup& setup) const override;

 private:
  static constexpr std::uint32_t kFewestExits = 64;  ///< Every budget is this times a power of two.

  struct Uploaded {
    zones::TableParameters parameters;
    std::string point;  ///< The fingerprint of the point that uses these tables.
    /// The host's tables are kept alive, in case a CPU thread takes a replica over.
    std::shared_ptr<const zones::Tables> on_host;
    Uploads arrays = {};
    core::ZoneTables view = {};
  };

  [[nodiscard]] bool can_share_launch(const Setup& one, const Setup& other) const override;
  void run_kernels(const ResidentReplicas& resident, const TimeSlice& slice) override;
  [[nodiscard]] std::size_t workspace_words(const Setup& setup) const override;
  /// A window's exits are all counted as it ends, even if it began in an earlier launch.
  [[nodiscard]] std::uint64_t most_events(const Setup& setup, std::uint32_t budget) const override {
    return std::uint64_t{2} * budget + 64 * setup.size();
  }
  void make_room() override { tables_.clear(); }
  core::ZoneTables upload_once(const Setup& setup, const TimeSlice& slice);

  std::list<Uploaded> tables_;  ///< The tables of the latest points, for all their stages.
  std::uint32_t stack_size_;
  LaunchBudget budget_{kFewestExits, 1 << 20};
};

}  // namespace eastsim::gpu
