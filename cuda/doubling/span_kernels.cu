// The kernels that take chains and passages through a span.
#include "cuda/doubling/threads.cuh"

namespace eastsim::doubling::device {
namespace {

using core::doubling::FrontValues;
using core::doubling::PlainDraws;
using ThreadSweep = core::doubling::PlainSweep<ThreadList>;

__device__ void note_count(const SpanOutput& output, uint32_t item, const SizePair& sizes,
                           const ThreadSweep& sweep, const Room& room) {
  output.sizes[item] = sizes.packed();
  output.draws[item] = sweep.draws();
  if (room.is_outgrown) AtomicUpdates::raise(output.totals->has_outgrown_room, 1);
}

__device__ void note_totals(const SpanOutput& output, uint32_t items) {
  note_sizes(output.sizes, items, *output.totals);
  output.totals->draws = output.draws[items] - output.draws[0];
}

__device__ SizePair place_of(const SpanOutput& output, uint32_t item) {
  return SizePair::from(output.sizes[item] - output.sizes[0]);
}

/// Sweeps from an up-spin that nothing reaches, up to the next such spin.
__device__ void sweep_cluster(const ChainTask& task, uint32_t first, const Rooms& rooms,
                              bool writes) {
  const core::doubling::ChainView& chain = task.before;
  const SizePair place = writes ? place_of(task.output, first) : SizePair{};
  PlacedList<int64_t> up(writes ? task.output.spins + place.spins : nullptr);
  PlacedList<FrontValues> passed(writes ? task.passed + place.others : nullptr);
  const int64_t first_value = 2 * chain.site_of(first);
  const uint32_t earlier = count_leading(
      chain.passed_count, [&](uint32_t i) { return chain.passed[i].first < first_value; });
  core::doubling::ChainObserver observer(chain, earlier, up, passed);

  Room room(rooms);
  ThreadSweep sweep(room);
  sweep.begin(task.span, chain.extent.last_site);
  uint32_t end = first;
  do {
    sweep_from_spin(chain, end, PlainDraws(task.span, end), sweep, observer);
    ++end;
  } while (end != task.tiling.items && sweep.reaches(chain.site_of(end)));
  observer.end_before(bound_before(chain, end));
  if (writes) return;

  note_count(task.output, first, {up.size(), passed.size()}, sweep, room);
  task.ends[first] = end;
  if (end == first + 1) return;
  AtomicUpdates::add(task.overlaps[first], 1);
  AtomicUpdates::add(task.overlaps[end - 1], ~uint64_t{0});
}

/// A cluster surely begins at an up-spin that none of the counted clusters reaches. The thread of
/// that spin goes from one cluster to the next, until it comes to another such spin.
__device__ void choose_clusters(const ChainTask& task, uint32_t first) {
  if (task.overlaps[first] != 0) return;
  do {
    const uint32_t end = task.ends[first];
    while (++first != end)
      task.output.sizes[first] = task.output.draws[first] = task.ends[first] = 0;
  } while (first != task.tiling.items && task.overlaps[first] != 0);
}

__global__ void __launch_bounds__(gpu::kLargestBlock, 2)
    sweep_chains(TaskLaunch<ChainTask> launch) {
  for_each_item(launch, [&](const ChainTask& task, uint32_t spin) {
    if (launch.pass == SpanPass::choose) {
      choose_clusters(task, spin);
    } else if (launch.pass == SpanPass::total) {
      if (spin == 0) note_totals(task.output, task.tiling.items);
    } else if (launch.pass == SpanPass::count || task.ends[spin] != 0) {
      sweep_cluster(task, spin, launch.rooms, launch.pass == SpanPass::write);
    }
  });
}

__device__ void sweep_one_passage(const PassageTask& task, uint32_t item, const Rooms& rooms,
                                  bool writes) {
  const SizePair place = writes ? place_of(task.output, item) : SizePair{};
  const bool is_kept = writes && place_of(task.output, item + 1).others != place.others;
  PlacedList<int64_t> spins(is_kept ? task.output.spins + place.spins : nullptr);

  Room room(rooms);
  ThreadSweep sweep(room);
  const core::doubling::Passage& before = task.before[item];
  const core::doubling::Passage now = sweep_passage(
      task.span, task.course, before, task.spins_before, PlainDraws(task.span, before.index), sweep,
      spins, writes ? task.times : nullptr);
  if (is_kept) task.unfinished[place.others] = {now.index, now.passed, place.spins, now.spins};
  if (writes) return;
  note_count(task.output, item,
             now.passed < task.course.distances ? SizePair{now.spins, 1} : SizePair{}, sweep, room);
}

__global__ void __launch_bounds__(gpu::kLargestBlock, 2)
    sweep_passages(TaskLaunch<PassageTask> launch) {
  for_each_item(launch, [&](const PassageTask& task, uint32_t item) {
    if (launch.pass != SpanPass::total) {
      sweep_one_passage(task, item, launch.rooms, launch.pass == SpanPass::write);
    } else if (item == 0) {
      note_totals(task.output, task.tiling.items);
    }
  });
}

}  // namespace

TaskKernel<ChainTask> chain_kernel() { return sweep_chains; }
TaskKernel<PassageTask> passage_kernel() { return sweep_passages; }

void launch_tasks(TaskKernel<ChainTask> kernel, const gpu::LaunchShape& shape,
                  const TaskLaunch<ChainTask>& arguments) {
  gpu::launch(kernel, shape, arguments);
}

void launch_tasks(TaskKernel<PassageTask> kernel, const gpu::LaunchShape& shape,
                  const TaskLaunch<PassageTask>& arguments) {
  gpu::launch(kernel, shape, arguments);
}

}  // namespace eastsim::doubling::device
