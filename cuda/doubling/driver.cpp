#include "cuda/doubling/driver.hpp"

#include <algorithm>

#include "engines/audit.hpp"
#include "engines/traits.hpp"

namespace eastsim::doubling::device {
namespace {

/// The records that one thread composes in a launch. They take a few milliseconds.
constexpr std::size_t kRecordsPerResidentThread = 64;
/// A record takes three to four draws, and an up-spin as many for each span of a round.
constexpr std::uint64_t kMostDrawsForItem = 64;

template <class Test>
std::vector<Participant*> those_that(std::span<Participant> all, Test test) {
  std::vector<Participant*> chosen;
  for (Participant& one : all) {
    if ((one.round.*test)()) chosen.push_back(&one);
  }
  return chosen;
}

}  // namespace

DoublingGpuDriver::DoublingGpuDriver(int device, std::uint32_t entries)
    : DeviceDriver(device, {1}), work_(entries) {
  // This loads Thrust's sort and scan, which can take seconds, before any replica has to wait.
  work_.launcher.scan(work_.launcher.numbers_to_scan(1), 1);
}

std::size_t DoublingGpuDriver::most_at_once(std::span<Replica* const> replicas) const {
  const std::size_t most =
      kRecordsPerResidentThread * 32 *
      gpu::fullest_shape(reinterpret_cast<const void*>(composing_kernel()), 0).warps();
  std::size_t count = 0;
  for (std::size_t records = 0; count < std::min(replicas.size(), kMostLibraries) && records < most;
       ++count)
    records += replicas[count]->setup->method.option(kRecordsFlag);
  return count;
}

Resident& DoublingGpuDriver::upload_once(Replica& replica) {
  if (const auto found = residents_.find(&replica); found != residents_.end()) return found->second;
  if (const auto* state = std::any_cast<State>(&replica.engine_state))
    return residents_.try_emplace(&replica, replica, *state).first->second;
  const State start = start_state(replica, recipe_of(*replica.setup), first_levels_);
  return residents_.try_emplace(&replica, replica, start).first->second;
}

void DoublingGpuDriver::upload_views(std::span<Participant> all) {
  std::vector<LevelView> views;
  for (Participant& one : all) {
    const std::vector<LevelView> own = views_of(
        one.resident->levels, one.resident->state().library.summary.place_of(one.round.level()));
    views.insert(views.end(), own.begin(), own.end());
    one.library.count = static_cast<std::uint32_t>(own.size());
  }
  work_.views.assign(views);
  const LevelView* next = work_.views.data();
  for (Participant& one : all) {
    one.library.levels = next;
    next += one.library.count;
  }
}

void DoublingGpuDriver::run_round(const std::vector<Resident*>& residents, const TimeSlice& slice) {
  std::vector<Participant> all;
  all.reserve(residents.size());
  for (Resident* resident : residents)
    all.push_back({resident, Round(resident->replica, resident->state())});
  work_.retiring.retire(all, work_.launcher);
  upload_views(all);

  // The round of a complete library never ends, so the others do not wait for it.
  const auto has_to_go_on = [](const Participant& one) {
    return one.round.has_span() && !one.round.is_last();
  };
  do {
    work_.sweeping.run_span(those_that(all, &Round::has_span), work_.launcher, slice.threads);
  } while (std::ranges::any_of(all, has_to_go_on) && !slice.over());
  work_.growth.grow(those_that(all, &Round::grows), work_.launcher);
  gpu::wait_for_device();

  for (Resident* resident : residents) {
    if (resident->replica.done()) resident->finish();
  }
}

void DoublingGpuDriver::run_audited_round(const std::vector<Resident*>& residents,
                                          const TimeSlice& slice) {
  if (slice.audit == nullptr) return run_round(residents, slice);

  const auto take_snapshot = [&](std::uint32_t index) -> std::optional<AuditSample> {
    const Resident& resident = *residents[index];
    const std::uint64_t items =
        resident.recipe.records + resident.lists.spins.size + resident.lists.unfinished.size;
    return AuditSample{[&resident, start = resident.replica.progress.events] {
                         return resident.replica.progress.events - start;
                       },
                       [&resident, before = resident.download()](Driver& cpu) {
                         return cpu.reproduces(before, resident.download(), 0);
                       },
                       kMostDrawsForItem * items};
  };
  const auto count = static_cast<std::uint32_t>(residents.size());
  slice.audit->launch_audited({count, count, 1}, take_snapshot,
                              [&] { run_round(residents, slice); });
}

void DoublingGpuDriver::advance_on_device(std::span<Replica* const> replicas,
                                          const TimeSlice& slice) {
  std::vector<Resident*> unfinished;
  unfinished.reserve(replicas.size());
  for (Replica* replica : replicas) unfinished.push_back(&upload_once(*replica));
  try {
    do {
      run_audited_round(unfinished, slice);
      std::erase_if(unfinished, [](const Resident* one) { return one->replica.done(); });
    } while (!unfinished.empty() && !slice.over());
  } catch (const gpu::OutOfMemory&) {
    // A replica that has just ended may still lack its last level, so it goes on from the host's
    // copy. Every other replica is between two steps.
    std::erase_if(residents_, [](const auto& entry) {
      return entry.second.replica.done() && entry.second.replica.engine_state.has_value();
    });
    throw;
  } catch (...) {
    residents_.clear();
    throw;
  }
}

void DoublingGpuDriver::retrieve(const gpu::ReplicaFilter& filter, gpu::Retrieval which) {
  for (auto entry = residents_.begin(); entry != residents_.end();) {
    auto& [replica, resident] = *entry;
    const bool is_wanted =
        filter(replica) && (which != gpu::Retrieval::finished || resident.replica.done());
    if (is_wanted) *replica = resident.download();
    replica->events_on_device = resident.replica.progress.events - replica->progress.events;
    entry =
        is_wanted && which != gpu::Retrieval::copies ? residents_.erase(entry) : std::next(entry);
  }
}

}  // namespace eastsim::doubling::device
