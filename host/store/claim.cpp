#include "store/claim.hpp"

#include <fmt/format.h>

namespace eastsim {

std::optional<Plan> stored_plan(const store::Folder& folder) {
  if (!folder.is_marked_or_vacant(folder.manifest())) return std::nullopt;
  return read_plan(folder);
}

FolderClaim::FolderClaim(store::Folder folder, ShardIndex shard, const PlanUpdate& update_plan)
    : folder_(std::move(folder)), plan_(update_plan(stored_plan(folder_))) {
  make_folder(folder_.path());
  store::Lock turn(folder_.lock_file());
  turn.wait_for_manifest();
  const std::optional<Plan> stored = stored_plan(folder_);
  plan_ = update_plan(stored);
  tidy_if_idle(turn);
  if (!share_.emplace(folder_.lock_file()).try_claim(shard.index, shard.count)) {
    throw BadInput(
        fmt::format("--out {}: another eastsim is running the same work there", folder_.name()));
  }
  if (!stored || stored->replicas != plan_.replicas || stored->fewer != plan_.fewer ||
      stored->given != plan_.given ||
      !std::ranges::equal(stored->combinations, plan_.combinations, {}, &Settings::numbers,
                          &Settings::numbers)) {
    write_plan(folder_, plan_);
  }
}

bool FolderClaim::release() {
  share_.reset();
  store::Lock turn(folder_.lock_file());
  turn.wait_for_manifest();
  return tidy_if_idle(turn);
}

/// Claims are made only while the manifest is locked, so no other process can start meanwhile.
bool FolderClaim::tidy_if_idle(store::Lock& turn) const {
  if (store::Lock::is_claimed(folder_.lock_file())) return false;
  turn.wait_for_tables();
  remove_spent_checkpoints(folder_, plan_);
  folder_.remove_leftovers();
  return true;
}

}  // namespace eastsim
