#include "cuda/replay/lane.cuh"

namespace eastsim::gpu {
namespace {

/// A hit can have over a thousand entries, so the lanes at work copy each one together.
__device__ void copy_together(const core::HitCopy& own, uint32_t working) {
  uint32_t owners = __ballot_sync(working, own.from != nullptr);
  if (owners == 0) return;
  __syncwarp(working);
  const uint32_t member = core::count_bits(working & ~(Warp::kAllLanes << Warp::lane()));
  for (; owners != 0; owners &= owners - 1) {
    const auto of_owner = [&]<class Value>(Value value) {
      using Word = std::conditional_t<sizeof(Value) == 4, unsigned, unsigned long long>;
      return core::same_bits<Value>(__shfl_sync(working, core::same_bits<Word>(value),
                                                static_cast<int>(core::lowest_bit(owners))));
    };
    core::HitCopy{of_owner(own.from),    of_owner(own.to_pending), of_owner(own.to_to_do),
                  of_owner(own.anchors), of_owner(own.to_do),      of_owner(own.site)}
        .carry_out(member, core::count_bits(working));
  }
  __syncwarp(working);
}

/// One flat loop, in which the lanes that have work meet before and after each zone.
template <class Errand>
__global__ void __launch_bounds__(kLargestBlock, 1) replay_in_lanes(ReplayLaunch<Errand> launch) {
  ReplayLane<Errand> lane(launch);
  for (uint32_t step = 0, working = Warp::kAllLanes;; ++step) {
    if (lane.has_task()) lane.prepare(step >= launch.budget);
    working = __ballot_sync(working, lane.has_task());
    if (!lane.has_task()) return;
    copy_together(lane.draw(), working);
  }
}

__global__ void __launch_bounds__(kLargestBlock, 1) replay_chains(ReplayLaunch<core::Span> launch) {
  for (uint32_t i = warp_number(); i < launch.count; i = Warp::take(launch.queue)) {
    ReplayTask<core::Span>& task = launch.tasks[i];
    const core::Span span = task.errand;
    core::Stacks stacks = task.stacks;
    stacks.pause_at = stacks.state.draws + launch.budget;
    core::Halt halt = core::Halt::paused;
    while (halt == core::Halt::paused && stacks.state.draws < stacks.pause_at)
      halt = core::run_leg<core::ReplayMachine<Warp>>(*task.library, task.key, span, stacks);
    core::store_for<Warp>(&task.stacks.state, stacks.state);
    core::store_for<Warp>(&task.halt, halt);
  }
}

template <class Errand>
auto replay_kernel() {
  if constexpr (kTasksInWarp<Errand> == 1) {
    return &replay_chains;
  } else {
    return &replay_in_lanes<Errand>;
  }
}

}  // namespace

template <class Errand>
LaunchShape replay_shape(std::uint32_t tasks) {
  return fullest_shape(replay_kernel<Errand>(), 0)
      .spread_for((tasks + kTasksInWarp<Errand> - 1) / kTasksInWarp<Errand>);
}

template <class Errand>
void launch_replay(const LaunchShape& shape, const ReplayLaunch<Errand>& arguments) {
  launch(replay_kernel<Errand>(), shape, arguments);
}

template LaunchShape replay_shape<core::Recording>(std::uint32_t);
template LaunchShape replay_shape<core::Passage>(std::uint32_t);
template LaunchShape replay_shape<core::Span>(std::uint32_t);
template void launch_replay(const LaunchShape&, const ReplayLaunch<core::Recording>&);
template void launch_replay(const LaunchShape&, const ReplayLaunch<core::Passage>&);
template void launch_replay(const LaunchShape&, const ReplayLaunch<core::Span>&);

std::vector<NamedKernel> replay_kernels() {
  return {{"replay, records", replay_kernel<core::Recording>()},
          {"replay, passages", replay_kernel<core::Passage>()},
          {"replay, chains", replay_kernel<core::Span>()}};
}

}  // namespace eastsim::gpu
