#include "ensemble/claim.hpp"

#include <fmt/format.h>

namespace eastsim {
namespace {

std::optional<Plan> stored_plan(const store::Folder& folder) {
  if (!folder.is_marked_or_vacant(folder.manifest())) return std::nullopt;
  return read_plan(folder);
}

}  // namespace

Plan plan_for(const store::Folder& folder, const Reconcile& reconcile) {
  return reconcile(stored_plan(folder));
}

Claim::Claim(store::Folder folder, Place shard, const Reconcile& reconcile)
    : folder_(std::move(folder)), plan_(plan_for(folder_, reconcile)) {
  make_folder(folder_.path());
  store::Lock turn(folder_.lock_file());
  turn.wait_for_manifest();
  const std::optional<Plan> stored = stored_plan(folder_);
  plan_ = reconcile(stored);
  tidy_if_idle(turn);
  if (!share_.emplace(folder_.lock_file()).try_claim(shard.index, shard.count)) {
    throw BadInput(
        fmt::format("--out {}: another eastsim is running the same work there", folder_.name()));
  }
  if (!stored || stored->replicas != plan_.replicas || stored->fewer != plan_.fewer ||
      stored->given != plan_.given || stored->settings.numbers != plan_.settings.numbers) {
    write_plan(folder_, plan_);
  }
}

bool Claim::release() {
  share_.reset();
  store::Lock turn(folder_.lock_file());
  turn.wait_for_manifest();
  return tidy_if_idle(turn);
}

/// Claims are made only in the manifest's turn, so no one can start meanwhile.
bool Claim::tidy_if_idle(store::Lock& turn) const {
  if (store::Lock::is_claimed(folder_.lock_file())) return false;
  turn.wait_for_tables();
  remove_spent_checkpoints(folder_, plan_);
  folder_.sweep_up();
  return true;
}

}  // namespace eastsim
