#include "cuda/lists/driver.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "cuda/lists/kernels.hpp"
#include "eastsim/core/engines/lists/run.hpp"

namespace eastsim::gpu {
namespace {

/// An event is likely to take a warp one or two microseconds, so this many take about 0.2 s. A
/// launch gives a warp more only if one epoch has more, because an epoch cannot be cut.
constexpr std::uint64_t kMostEventsForWarp = 1 << 17;

/// A watchdog ends a launch after as little as two seconds.
constexpr std::uint64_t kLongestEpochUnderWatchdog = 1 << 18;

std::uint64_t events_in_epoch(const core::SpinJob& job) {
  return std::uint64_t{core::kFanOut} * core::refills_in_epoch(job.sites());
}

/// How many epochs one warp may run in a launch, of one replica or of several.
std::uint32_t epochs_in_series(const core::SpinJob& job) {
  return static_cast<std::uint32_t>(
      std::max<std::uint64_t>(1, kMostEventsForWarp / events_in_epoch(job)));
}

}  // namespace

std::string ListDriver::kernel_for(const Setup& setup) const {
  return list_kernel_name(setup.spin_job().rule, setup.spin_job().lattice);
}

std::uint64_t ListDriver::most_events(const Setup& setup, std::uint32_t epochs) const {
  return events_in_epoch(setup.spin_job()) * epochs;
}

std::size_t ListDriver::most_at_once(std::span<Replica* const> replicas) const {
  const core::SpinJob job = largest_setup(replicas).spin_job();
  const std::size_t warps = list_shape(job, ~0U).warps();
  const std::size_t workspaces =
      std::max<std::size_t>(1, bytes_for_warps() / (8 * core::list_workspace_words(job)));
  return std::min(replicas.size(), workspaces < warps ? workspaces : warps * epochs_in_series(job));
}

void ListDriver::run_kernels(const ResidentReplicas& resident, const TimeSlice& slice) {
  const core::SpinJob job = largest_setup(resident.replicas()).spin_job();
  if (has_watchdog_ && events_in_epoch(job) > kLongestEpochUnderWatchdog) {
    throw std::runtime_error(fmt::format(
        "it drives a display, whose watchdog could end a launch of the list engine on "
        "{} sites{}",
        job.sites(),
        job.rule.is_tabulated_on(job.lattice) ? "" : " (--engine tree has no such limit)"));
  }
  const std::size_t words = core::list_workspace_words(job);
  const LaunchShape shape = list_shape(job, resident.size());
  workspaces_.reserve(std::min(shape.warps(), resident.size()) * words);
  const std::uint32_t turns = (resident.size() + shape.warps() - 1) / shape.warps();
  if (resident.are_new()) epochs_.restart(1, std::max(1U, epochs_in_series(job) / turns));
  launch_until_done(slice, shape, epochs_, [&](std::uint32_t epochs, std::uint32_t* queue) {
    launch_lists(shape, job,
                 {resident.on_device(), resident.size(), epochs, queue, workspaces_.data(), words});
  });
}

}  // namespace eastsim::gpu
