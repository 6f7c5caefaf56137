#include "engines/zones/driver.hpp"

#include <utility>

#include "eastsim/core/engines/zones/window.hpp"

// Highway compiles this file once for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engines/zones/driver.cpp"
#include <hwy/foreach_target.h>

#include "cpu/vector_group-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace eastsim::cpu::HWY_NAMESPACE {

template <bool kSoft>
[[gnu::flatten, gnu::noinline]] core::WindowEnd run_window_of_kind(
    const core::SpinJob& job, const core::ZoneTables& tables, const core::ReplicaView& replica,
    const core::ZoneStorage& storage) {
  return core::ZoneWindow<VectorGroup, kSoft>(job, tables, replica, storage).run();
}

bool run_window(const core::SpinJob& job, const core::ZoneTables& tables,
                const core::ReplicaView& replica, const core::ZoneStorage& storage) {
  const auto run = job.rule.is_soft() ? run_window_of_kind<true> : run_window_of_kind<false>;
  return run(job, tables, replica, storage) == core::WindowEnd::closed;
}

}  // namespace eastsim::cpu::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace eastsim::cpu {

HWY_EXPORT(run_window);

const zones::Tables& ZoneDriver::tables_for(const Setup& setup, const TimeSlice& slice) {
  // The most states whose tables are kept in memory, which is about 400 MB.
  constexpr std::uint32_t kMostStatesKept = 12'000;
  const auto parameters = zones::TableParameters::of(setup);
  std::uint32_t states = 0;
  for (const auto& kept : tables_) {
    if (kept->parameters() == parameters) return *kept;
    states += kept->parameters().states;
  }
  if (std::exchange(point_, setup.fingerprint) != setup.fingerprint) {
    tables_.clear();
  } else if (states > kMostStatesKept) {
    tables_.pop_back();
  }
  return *tables_.emplace_back(zones::Tables::shared(parameters, slice.building));
}

void ZoneDriver::advance(std::span<Replica* const> replicas, const TimeSlice& slice) {
  for (Replica* replica : replicas) {
    const core::SpinJob job = replica->setup->spin_job();
    const core::ZoneTables tables = tables_for(*replica->setup, slice).view();
    planes_.resize(std::size_t{core::ZoneStorage::kPlanes} *
                   core::ZoneStorage::plane_words(job.sites()));
    while (!replica->done()) {
      const core::ZoneStorage storage{planes_.data(), stack_.data(),
                                      static_cast<std::uint32_t>(stack_.size())};
      if (!HWY_DYNAMIC_DISPATCH(run_window)(job, tables, replica->view(), storage)) {
        stack_.resize(2 * stack_.size());
      } else if (slice.over()) {
        return;
      }
    }
  }
}

bool ZoneDriver::reproduces(Replica before, const Replica& after, std::uint32_t /*budget*/) {
  catch_up(before, after.progress);
  if (before.tallies != after.tallies && !before.done() && !before.setup->spin_job().ring()) {
    // A window in which the GPU has paused may have noted passages already.
    Replica later = before;
    advance(std::array{&later}, {});
    for (std::size_t i = 0; i < later.tallies.size(); ++i) {
      if (later.tallies[i] == after.tallies[i]) before.tallies[i] = later.tallies[i];
    }
  }
  return same_bits(before, after);
}

}  // namespace eastsim::cpu
#endif
