#include "tests/emulator/planting.hpp"

#include <algorithm>
#include <memory>
#include <vector>

#include "cuda/common/launch.cuh"
#include "cuda/lanes/kernels.hpp"
#include "cuda/lists/kernels.hpp"
#include "cuda/tree/kernels.hpp"
#include "cuda/tree/lattice_kernels.hpp"
#include "cuda/zones/kernels.hpp"

namespace eastsim::emulator {
namespace {

template <class Arguments>
std::string name_among(const std::vector<gpu::NamedKernel>& all, Kernel<Arguments> kernel) {
  return std::ranges::find(all, reinterpret_cast<const void*>(kernel), &gpu::NamedKernel::address)
      ->name;
}

bool is_of_superdomains(Kernel<gpu::TreeLaunch> kernel) {
  return name_among(gpu::tree_kernels(), kernel) == "superdomains";
}

LaunchFacts facts_of_chains(const gpu::DeviceReplica* replicas) {
  const auto& job = *static_cast<const core::SpinJob*>(replicas->job);
  return {job.sites(), job.schedule.samples > 2};
}

template <class Job, class Arguments>
Spoilt with_wrong_keys(Kernel<Arguments> kernel, Arguments arguments, std::uint32_t count) {
  const auto jobs = std::make_shared<std::vector<Job>>(count);
  const auto replicas = std::make_shared<std::vector<gpu::DeviceReplica>>(
      arguments.replicas, arguments.replicas + count);
  for (std::uint32_t i = 0; i < count; ++i) {
    Job& job = (*jobs)[i] = *static_cast<const Job*>((*replicas)[i].job);
    job.key.value ^= 1;
    (*replicas)[i].job = &job;
  }
  arguments.replicas = replicas->data();
  return [kernel, arguments, jobs, replicas] { kernel(arguments); };
}

/// That of this thread's first item, or one beyond the last.
std::uint32_t first_chain(const std::string& step, const gpu::LaneLaunch& launch) {
  const std::uint32_t i = gpu::thread_in_grid();
  const auto of_range = [&](std::uint32_t range) {
    return range < launch.range_count ? launch.ranges[range].replica : launch.replica_count;
  };
  if (step == "lanes, cross") return of_range(i / core::kLongestSegment);
  if (step == "lanes, cut") return of_range(i);
  if (step == "lanes, publish")
    return i < launch.work_count ? launch.slots[launch.work[i]].replica : launch.replica_count;
  if (step == "lanes, commit") {
    const std::uint32_t slot = i * gpu::kSlotsPerCommit;
    return slot < launch.slot_count ? launch.slots[slot].replica : launch.replica_count;
  }
  return step == "lanes, close" ? i / 32 : i;
}

}  // namespace

LaunchFacts facts_of(Kernel<gpu::TreeLaunch> kernel, const gpu::TreeLaunch& arguments) {
  if (!is_of_superdomains(kernel)) return facts_of_chains(arguments.replicas);
  const auto& job = *static_cast<const core::SuperdomainJob*>(arguments.replicas->job);
  return {job.size, job.samples > 2};
}

LaunchFacts facts_of(Kernel<gpu::LatticeLaunch> /*kernel*/, const gpu::LatticeLaunch& arguments) {
  return facts_of_chains(arguments.replicas);
}

LaunchFacts facts_of(Kernel<gpu::ListLaunch> /*kernel*/, const gpu::ListLaunch& arguments) {
  return facts_of_chains(arguments.replicas);
}

LaunchFacts facts_of(Kernel<gpu::ZoneLaunch> /*kernel*/, const gpu::ZoneLaunch& arguments) {
  return facts_of_chains(arguments.replicas);
}

LaunchFacts facts_of(Kernel<gpu::LaneLaunch> /*kernel*/, const gpu::LaneLaunch& arguments) {
  return facts_of_chains(arguments.replicas);
}

Spoilt spoilt(Kernel<gpu::TreeLaunch> kernel, const gpu::TreeLaunch& arguments) {
  return is_of_superdomains(kernel)
             ? with_wrong_keys<core::SuperdomainJob>(kernel, arguments, arguments.count)
             : with_wrong_keys<core::SpinJob>(kernel, arguments, arguments.count);
}

Spoilt spoilt(Kernel<gpu::LatticeLaunch> kernel, const gpu::LatticeLaunch& arguments) {
  return with_wrong_keys<core::SpinJob>(kernel, arguments, arguments.count);
}

Spoilt spoilt(Kernel<gpu::ListLaunch> kernel, const gpu::ListLaunch& arguments) {
  return with_wrong_keys<core::SpinJob>(kernel, arguments, arguments.count);
}

Spoilt spoilt(Kernel<gpu::ZoneLaunch> kernel, const gpu::ZoneLaunch& arguments) {
  return with_wrong_keys<core::SpinJob>(kernel, arguments, arguments.count);
}

Spoilt spoilt(Kernel<gpu::LaneLaunch> kernel, const gpu::LaneLaunch& arguments) {
  const std::string step = name_among(gpu::lane_kernels(), kernel);
  if (step == "lanes, run")
    return with_wrong_keys<core::SpinJob>(kernel, arguments, arguments.replica_count);
  return [kernel, arguments, step] {
    const std::uint32_t chain = first_chain(step, arguments);
    if (chain < arguments.replica_count) ++arguments.replicas[chain].view.progress->events;
    kernel(arguments);
  };
}

}  // namespace eastsim::emulator
