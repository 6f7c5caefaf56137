// The run-time check of a GPU. The CPU repeats a small share of the GPU's real work, and has to get
// the same results.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <stdexcept>

#include "engines/driver.hpp"

namespace eastsim {

/// A GPU has given other results than the CPU, so nothing that it has done can be trusted.
class WrongResults : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Where a launch does its items. Warp w of block b begins with item w * blocks + b, and the items
/// that are left over come from a queue.
struct Placement {
  std::uint32_t items, blocks, warps_in_block;
};

/// One item of a launch, with a snapshot of its state before the launch. Both functions are called
/// after the launch: one gives the events that the item has performed, and one repeats them.
struct AuditSample {
  std::function<std::uint64_t()> events;
  std::function<bool(Driver& cpu)> is_confirmed;
  /// The most events that the launch should give one item. A count beyond this is likely to be
  /// wrong, so the item is checked at once, however expensive the count makes it look.
  std::uint64_t most_events = UINT64_MAX;
};

class Audit {
 public:
  /// The time that the audit takes, as a share of the time that launches take.
  static constexpr double kUsualShare = 0.01;

  /// Called before a launch. It returns nothing for an item that has no work.
  using TakeSnapshot = std::function<std::optional<AuditSample>(std::uint32_t item)>;
  using Seconds = std::function<double()>;

  /// `now` reads the time in seconds. By default it reads the steady clock.
  explicit Audit(Driver& cpu, double share = kUsualShare, Seconds now = {});

  /// Calls `launch`, and checks as many of its items as there is time for. Throws WrongResults.
  void launch_audited(const Placement& placement, const TakeSnapshot& take_snapshot,
                      const std::function<void()>& launch);

 private:
  [[nodiscard]] std::uint32_t item_at(std::uint64_t turn, const Placement& placement) const;
  /// Runs `work`, subtracts its seconds from the credit, and returns them.
  double pay_for(const std::function<void()>& work);

  Driver& cpu_;
  double share_;
  Seconds now_;
  double credit_;     ///< The seconds that the audit may still spend.
  double price_ = 0;  ///< The seconds that the next sample is expected to take.
  double seconds_checked_, events_checked_;
  /// A factor on AuditSample::most_events. It rises if a count beyond that proves right.
  double tolerance_ = 1;
  std::uint64_t turn_ = 0;
};

}  // namespace eastsim
