#include "cuda/lists/driver.hpp"

#include <algorithm>

#include "cuda/lists/kernels.hpp"
#include "eastsim/core/engines/lists/run.hpp"

namespace eastsim::gpu {

std::string ListDriver::kernel_for(const Setup& setup) const {
  return list_kernel_name(setup.spin_job().rule, setup.spin_job().lattice);
}

std::uint64_t ListDriver::most_events(const Setup& setup, std::uint32_t epochs) const {
  return std::uint64_t{core::kFanOut} * core::refills_in_epoch(setup.spin_job().sites()) * epochs;
}

void ListDriver::run_kernels(const ResidentReplicas& resident, const TimeSlice& slice) {
  const core::SpinJob job = largest_setup(resident.replicas()).spin_job();
  const std::size_t words = core::list_workspace_words(job);
  const LaunchShape shape = list_shape(job, resident.size());
  const Buffer<std::uint64_t> workspaces(std::min(shape.warps(), resident.size()) * words);
  if (resident.are_new()) epochs_.restart(1);
  launch_until_done(slice, shape, epochs_, [&](std::uint32_t epochs, std::uint32_t* queue) {
    launch_lists(shape, job,
                 {resident.on_device(), resident.size(), epochs, queue, workspaces.data(), words});
  });
}

}  // namespace eastsim::gpu
