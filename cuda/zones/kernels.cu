#include "cuda/launch.cuh"
#include "cuda/warp.cuh"
#include "cuda/zones/kernels.hpp"
#include "eastsim/core/zones/window.hpp"

namespace eastsim::gpu {
namespace {

/// A window costs about as much as this many exits, whatever it holds.
constexpr uint32_t kExitsInWindow = 16;

// Two of the largest blocks leave a thread 128 registers, which is too few from sm_100 on.
#if defined(__CUDA_ARCH__) && __CUDA_ARCH__ >= 1000
constexpr int kBlocks = 1;
#else
constexpr int kBlocks = 2;
#endif

template <bool kSharedStack>
__global__ void __launch_bounds__(kLargestBlock, kBlocks) run_zones(ZoneLaunch launch) {
  const size_t warp = thread_in_grid() / Warp::kWidth;
  const core::ZoneStorage storage{launch.planes + warp * launch.plane_words,
                                  kSharedStack
                                      ? reinterpret_cast<core::Anchor*>(block_shared_memory()) +
                                            threadIdx.x / Warp::kWidth * launch.stack_size
                                      : launch.stacks + warp * launch.stack_size,
                                  launch.stack_size};
  for (uint32_t i = Warp::take(launch.queue); i < launch.count; i = Warp::take(launch.queue)) {
    const DeviceReplica& replica = launch.replicas[i];
    const auto& job = *static_cast<const core::ChainJob*>(replica.job);
    const core::Progress& progress = *replica.view.progress;
    const auto spent = [&] { return progress.events + kExitsInWindow * progress.step; };
    for (const uint64_t end = spent() + launch.budget; progress.done == 0 && spent() < end;) {
      if (core::ZoneWindow<Warp>(job, launch.tables[i], replica.view, storage).run()) continue;
      *launch.stack_full = 1;
      break;
    }
  }
}

auto kernel_for(bool shared_stack) { return shared_stack ? run_zones<true> : run_zones<false>; }

}  // namespace

LaunchShape zone_shape(std::uint32_t shared_stack, std::uint32_t replicas) {
  return fullest_shape(kernel_for(shared_stack != 0), shared_stack * sizeof(core::Anchor))
      .for_at_most(replicas);
}

void launch_zones(const LaunchShape& shape, const ZoneLaunch& arguments) {
  launch(kernel_for(arguments.stacks == nullptr), shape, arguments);
}

std::vector<NamedKernel> zone_kernels() {
  return {{"zones, shared stack", run_zones<true>}, {"zones, global stack", run_zones<false>}};
}

}  // namespace eastsim::gpu
