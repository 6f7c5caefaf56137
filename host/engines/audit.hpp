// The run-time check: the CPU does a small share of a GPU's real work again, and has to get the
// same.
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

/// One item of a launch, which remembers how it was before. Both are called after the launch.
struct AuditSample {
  std::function<std::uint64_t()> events;
  std::function<bool(Driver& cpu)> is_confirmed;
};

class Audit {
 public:
  /// Of the time that launches take.
  static constexpr double kUsualShare = 0.01;

  /// Called before the launch. Nothing, for an item that has no work.
  using TakeSnapshot = std::function<std::optional<AuditSample>(std::uint32_t item)>;
  using Seconds = std::function<double()>;

  /// `now` is the steady clock, unless it is given.
  explicit Audit(Driver& cpu, double share = kUsualShare, Seconds now = {});

  /// Calls `launch`, and checks as many of its items as there is time for. Throws WrongResults.
  void launch_audited(const Placement& placement, const TakeSnapshot& take_snapshot,
                      const std::function<void()>& launch);

 private:
  [[nodiscard]] std::uint32_t item_at(std::uint64_t turn, const Placement& placement) const;
  /// Takes the time that it took off the credit, and returns that.
  double pay_for(const std::function<void()>& work);

  Driver& cpu_;
  double share_;
  Seconds now_;
  double credit_;     ///< seconds that it may still take
  double price_ = 0;  ///< that the next witness is expected to take
  double seconds_checked_, events_checked_;
  std::uint64_t turn_ = 0;
};

}  // namespace eastsim
