#include "cuda/common/launch.cuh"
#include "cuda/common/warp.cuh"
#include "cuda/zones/kernels.hpp"

namespace eastsim::gpu {
namespace {

/// A window costs about as much as kExitsInWindow exits whatever it holds, and one more exit for
/// every few words of the chain.
constexpr uint32_t kExitsInWindow = 16;
constexpr uint32_t kWordsInExit = 8;

// Two of the largest blocks leave a thread 128 registers, which is too few from sm_100 on.
#if defined(__CUDA_ARCH__) && __CUDA_ARCH__ >= 1000
constexpr int kBlocks = 1;
#else
constexpr int kBlocks = 2;
#endif

__device__ void copy_stack(core::Anchor* to, const core::Anchor* from, uint32_t size) {
  EASTSIM_NO_UNROLL
  for (uint32_t i = Warp::lane(); i < size; i += Warp::kWidth) to[i] = from[i];
  Warp::sync();
}

/// The soft clock needs further registers too.
template <bool kSharedStack, bool kSoft>
__global__ void __launch_bounds__(kLargestBlock, kSoft ? 1 : kBlocks) run_zones(ZoneLaunch launch) {
  const uint32_t stack_size = launch.workspace.stack_size;
  for (uint32_t i = warp_number(); i < launch.count; i = Warp::take(launch.queue)) {
    const DeviceReplica& replica = launch.replicas[i];
    const auto& job = *static_cast<const core::SpinJob*>(replica.job);
    auto& paused = *reinterpret_cast<core::PausedWindow*>(replica.workspace);
    auto* kept = reinterpret_cast<core::Anchor*>(replica.workspace + ZoneWorkspace::kStackWord);
    core::Anchor* stack = kSharedStack ? reinterpret_cast<core::Anchor*>(block_shared_memory()) +
                                             threadIdx.x / Warp::kWidth * stack_size
                                       : kept;
    if (kSharedStack && paused.is_under_way()) copy_stack(stack, kept, stack_size);
    const core::Progress& progress = *replica.view.progress;
    const auto spent = [&] {
      return progress.events + progress.step * (kExitsInWindow + job.words() / kWordsInExit) +
             uint64_t{progress.sample} * job.events_in_sample();
    };
    for (const uint64_t last = spent() + launch.budget; progress.done == 0 && spent() < last;) {
      const core::WindowEnd end =
          core::ZoneWindow<Warp, kSoft>(
              job, launch.tables[i], replica.view,
              {replica.workspace + launch.workspace.planes_word(), stack, stack_size})
              .run(paused, launch.budget);
      if (end == core::WindowEnd::closed) continue;
      if (end == core::WindowEnd::stack_full) *launch.stack_full = 1;
      if (kSharedStack) copy_stack(kept, stack, stack_size);
      break;
    }
  }
}

auto kernel_for(bool shared_stack, bool is_soft) {
  if (is_soft) return shared_stack ? run_zones<true, true> : run_zones<false, true>;
  return shared_stack ? run_zones<true, false> : run_zones<false, false>;
}

}  // namespace

LaunchShape zone_shape(std::uint32_t shared_stack, bool is_soft, std::uint32_t replicas) {
  return fullest_shape(kernel_for(shared_stack != 0, is_soft), shared_stack * sizeof(core::Anchor))
      .spread_for(replicas);
}

void launch_zones(const LaunchShape& shape, bool is_soft, const ZoneLaunch& arguments) {
  launch(kernel_for(shape.shared_bytes != 0, is_soft), shape, arguments);
}

std::vector<NamedKernel> zone_kernels() {
  return {{"zones, shared stack", run_zones<true, false>},
          {"zones, global stack", run_zones<false, false>},
          {"soft zones, shared stack", run_zones<true, true>},
          {"soft zones, global stack", run_zones<false, true>}};
}

}  // namespace eastsim::gpu
