#include "cuda/common/launch.cuh"
#include "cuda/common/warp.cuh"
#include "cuda/tree/kernels.hpp"
#include "eastsim/core/engines/tree/chain.hpp"
#include "eastsim/core/engines/tree/superdomains/system.hpp"

namespace eastsim::gpu {
namespace {

/// With four of the largest blocks on a multiprocessor, a thread would have only 64 registers, and
/// would spill.
constexpr int kShallowBlocks = 3;

/// With kAllShared the compiler knows every address to be shared, which saves instructions.
template <bool kAllShared>
__device__ uint64_t* part_of(const TreeLaunch& launch, WarpLayout::Part part) {
  const WarpLayout& layout = launch.layout;
  if (kAllShared || part < layout.parts_shared) {
    return block_shared_memory() +
           (threadIdx.x / Warp::kWidth * layout.shared_words + layout.offsets[part]);
  }
  return launch.scratch + size_t{warp_number()} * layout.scratch_words + layout.offsets[part];
}

template <bool kShallow>
__device__ core::TreeStorage chain_storage(const TreeLaunch& launch, const core::SpinJob& job,
                                           uint64_t* words) {
  const auto level = [&](WarpLayout::Part part) {
    return reinterpret_cast<uint32_t*>(part_of<kShallow>(launch, part));
  };
  const auto shape = core::CountTreeShape::over(job.words());
  const core::CountTreeStorage tree{
      level(WarpLayout::kLeaves),
      !kShallow && shape.lower != 0 ? level(WarpLayout::kLower) : nullptr,
      !kShallow && shape.upper != 0 ? level(WarpLayout::kUpper) : nullptr};
  uint64_t* spins = kShallow || launch.layout.parts_shared == WarpLayout::kParts
                        ? part_of<true>(launch, WarpLayout::kSpins)
                        : words;
  return {spins + job.plane(core::Plane::up), spins + job.plane(core::Plane::folded), tree};
}

template <bool kShallow>
__global__ void __launch_bounds__(kLargestBlock, kShallow ? kShallowBlocks : 2)
    run_chains(TreeLaunch launch) {
  for (uint32_t i = warp_number(); i < launch.count; i = Warp::take(launch.queue)) {
    const DeviceReplica& replica = launch.replicas[i];
    if (replica.view.progress->done != 0) continue;
    const auto& job = *static_cast<const core::SpinJob*>(replica.job);
    core::TreeChain<Warp>(job, replica.view,
                          chain_storage<kShallow>(launch, job, replica.view.words))
        .run(launch.budget);
  }
}

__global__ void __launch_bounds__(kLargestBlock, 2) run_superdomains(TreeLaunch launch) {
  for (uint32_t i = warp_number(); i < launch.count; i = Warp::take(launch.queue)) {
    const DeviceReplica& replica = launch.replicas[i];
    if (replica.view.progress->done != 0) continue;
    const core::MinTreeStorage storage{part_of<false>(launch, WarpLayout::kLeaves),
                                       part_of<false>(launch, WarpLayout::kLower),
                                       part_of<false>(launch, WarpLayout::kUpper)};
    core::SuperdomainSystem<Warp>(*static_cast<const core::SuperdomainJob*>(replica.job),
                                  replica.view, storage)
        .run(launch.budget * core::kFanOut);
  }
}

auto kernel_for(const WarpLayout& layout, bool chains) {
  return !chains ? run_superdomains : layout.is_shallow ? run_chains<true> : run_chains<false>;
}

}  // namespace

LaunchShape tree_shape(const WarpLayout& layout, bool chains, std::uint32_t replicas) {
  return fullest_shape(kernel_for(layout, chains), 8 * layout.shared_words).spread_for(replicas);
}

void launch_tree(const LaunchShape& shape, bool chains, const TreeLaunch& arguments) {
  launch(kernel_for(arguments.layout, chains), shape, arguments);
}

std::vector<NamedKernel> tree_kernels() {
  return {{"shallow tree", run_chains<true>},
          {"general tree", run_chains<false>},
          {"superdomains", run_superdomains}};
}

}  // namespace eastsim::gpu
