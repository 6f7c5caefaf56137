#include "cuda/replay/driver.hpp"

#include <algorithm>

namespace eastsim::gpu {
namespace {

constexpr std::uint32_t kMostChainDraws = 1 << 17;

/// In a launch, for each that runs at once. The rest would only be moved to and fro.
constexpr std::uint32_t kMostTasksInPlace = 4;

bool times_passages(const Setup& setup) { return setup.chain().stop == core::Stop::at_passage; }

}  // namespace

ReplayDriver::ReplayDriver(int device, const ReplayTuning& tuning)
    : DeviceDriver(device, {8}),
      tuning_(tuning),
      record_budget_(tuning.least_budget, tuning.most_steps),
      passage_budget_(record_budget_),
      chain_budget_(tuning.least_budget, kMostChainDraws) {}

std::string ReplayDriver::kernel_for(const Setup& setup) const {
  return times_passages(setup) ? "replay, records and passages" : "replay, records and chains";
}

std::shared_ptr<const CardBasis> ReplayDriver::basis_for(const Setup& setup, const Slice& slice) {
  const zones::Recipe recipe = replay::Basis::recipe_of(setup);
  if (latest_basis_ && latest_basis_->on_host.recipe() == recipe) return latest_basis_;
  for (const auto& [replica, resident] : residents_) {
    if (resident.library.basis()->on_host.recipe() == recipe) return resident.library.basis();
  }
  return latest_basis_ = std::make_shared<const CardBasis>(recipe, slice.building);
}

Phase& ReplayDriver::phase_of(Replica& replica, const Slice& slice) {
  if (!residents_.contains(&replica))
    residents_.emplace(&replica, Resident{CardLibrary(basis_for(*replica.setup, slice))});
  auto& [library, phase] = residents_.at(&replica);
  if (phase) return *phase;
  library.complete(replay::State::of(replica).levels);
  if (const auto level = replay::next_level(replica, library.basis()->on_host, tuning_.machine)) {
    phase = recording_phase(replica, library, tuning_, *level);
  } else {
    phase =
        (times_passages(*replica.setup) ? passage_phase : chain_phase)(replica, library, tuning_);
  }
  return *phase;
}

template <class Errand>
void ReplayDriver::launch(std::vector<Enlisted<Errand>>& enlisted, LaunchBudget& budget,
                          const Slice& slice) {
  if (enlisted.empty()) return;
  const LaunchShape shape = replay_shape<Errand>(static_cast<std::uint32_t>(enlisted.size()));
  const auto count = static_cast<std::uint32_t>(std::min<std::size_t>(
      enlisted.size(), kMostTasksInPlace * kTasksInWarp<Errand> * shape.warps()));
  const auto summon = [&](std::uint32_t i) {
    return enlisted[i].phase->witness(enlisted[i].index);
  };
  oversee(slice, placement_of(shape, count, kTasksInWarp<Errand>), summon, [&] {
    std::vector<ReplayTask<Errand>> tasks;
    tasks.reserve(count);
    for (std::uint32_t i = 0; i < count; ++i) tasks.push_back(*enlisted[i].task);
    const std::size_t bytes = count * sizeof tasks[0];
    if (task_bytes_.size() < bytes) task_bytes_ = Buffer<char>(bytes);
    auto* on_card = reinterpret_cast<ReplayTask<Errand>*>(task_bytes_.data());
    copy_up(on_card, tasks.data(), count);
    queue_.clear();
    budget.spend([&](std::uint32_t allowed) {
      launch_replay<Errand>(shape, {on_card, count, allowed, queue_.data()});
    });
    copy_down(tasks.data(), on_card, count);
    for (std::uint32_t i = 0; i < count; ++i) *enlisted[i].task = tasks[i];
  });
}

void ReplayDriver::visit(std::span<Replica* const> replicas, const Slice& slice) {
  std::vector<Replica*> unfinished(replicas.begin(), replicas.end());
  do {
    Roll roll;
    for (Replica* replica : unfinished) phase_of(*replica, slice).enlist(roll);
    launch(std::get<0>(roll), record_budget_, slice);
    launch(std::get<1>(roll), passage_budget_, slice);
    launch(std::get<2>(roll), chain_budget_, slice);
    for (Replica* replica : unfinished) {
      std::unique_ptr<Phase>& phase = residents_.at(replica).phase;
      if (phase->tend()) phase.reset();
    }
    std::erase_if(unfinished, [](const Replica* replica) { return replica->done(); });
  } while (!unfinished.empty() && !slice.over());
}

void ReplayDriver::bring_back(const Among& among, Which which) {
  for (auto next = residents_.begin(); next != residents_.end();) {
    const auto resident = next++;
    Replica& replica = *resident->first;
    if (!among(&replica)) continue;
    const std::unique_ptr<Phase>& phase = resident->second.phase;
    if (phase && which != Which::finished) phase->copy_back();
    const bool leaves = which == Which::all || replica.done();
    replica.events_away = phase && !leaves ? phase->draws_away() : 0;
    if (leaves) residents_.erase(resident);
    if (replica.done()) replica.own.reset();
  }
}

}  // namespace eastsim::gpu
