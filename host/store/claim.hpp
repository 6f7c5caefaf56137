// The right to add a share of the replicas to a run folder.
#pragma once

#include <functional>
#include <optional>

#include "store/inventory.hpp"
#include "store/lock.hpp"

namespace eastsim {

/// Given the plan that a folder holds, if any, returns the one that it should hold, or throws.
using PlanUpdate = std::function<Plan(const std::optional<Plan>&)>;

/// The plan that a folder holds, or nothing if it is vacant. Throws BadInput if it holds other
/// files.
std::optional<Plan> stored_plan(const store::Folder& folder);

class FolderClaim {
 public:
  /// Creates the folder if need be, and writes its manifest. Throws BadInput, having written
  /// nothing, if the plans disagree or another process has any of this share.
  FolderClaim(store::Folder folder, ShardIndex shard, const PlanUpdate& update_plan);

  [[nodiscard]] const Plan& plan() const { return plan_; }

  /// Gives up the claim. If no other process seems to be at work, it tidies the folder and returns
  /// true.
  bool release();

 private:
  bool tidy_if_idle(store::Lock& turn) const;

  store::Folder folder_;
  Plan plan_;
  std::optional<store::Lock> share_;
};

}  // namespace eastsim
