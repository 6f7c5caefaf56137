// The kernels that make a new level, and a thinned one.
#include "cuda/doubling/threads.cuh"
#include "eastsim/core/engines/doubling/chances.hpp"

namespace eastsim::doubling::device {
namespace {

using core::doubling::Masses;
using core::doubling::Record;
using core::doubling::Step;

/// Takes `size` places from a counter, with one atomic operation for the whole warp. Returns the
/// first of this lane's places.
__device__ uint64_t take_places(uint64_t& used, uint32_t size) {
  uint32_t up_to_mine = size;
  for (uint32_t distance = 1; distance < Warp::kWidth; distance *= 2) {
    const uint32_t earlier = __shfl_sync(
        Warp::kAllLanes, up_to_mine, static_cast<int>((Warp::lane() - distance) % Warp::kWidth));
    up_to_mine += Warp::lane() >= distance ? earlier : 0;
  }
  constexpr int kLastLane = Warp::kWidth - 1;
  const uint64_t first =
      Warp::lane() == kLastLane ? atomicAdd(gpu::for_atomics(&used), 0ULL + up_to_mine) : 0;
  return __shfl_sync(Warp::kAllLanes, first, kLastLane) + (up_to_mine - size);
}

/// The records' steps and spins lie in the order in which warps come to write them. No result
/// depends on that order.
__global__ void __launch_bounds__(gpu::kLargestBlock, 2)
    compose_records(TaskLaunch<GrowthTask> launch) {
  for_each_tile(launch, [&](const GrowthTask& task, uint32_t index) {
    Room room(launch.rooms);
    core::doubling::Composer<ThreadList> composer(room);
    const bool has_record = index < task.tiling.items;
    if (has_record) composer.compose(task.job, index);

    Totals& totals = *task.totals;
    const uint32_t most_steps = has_record ? composer.most_steps() : 0;
    const uint64_t first_step = take_places(totals.others, most_steps);
    const uint64_t first_spin = take_places(totals.spins, composer.spin_count());
    take_places(totals.draws, composer.draws());
    if (room.is_outgrown) AtomicUpdates::raise(totals.has_outgrown_room, 1);
    if (!has_record || first_step + most_steps > task.step_room ||
        first_spin + composer.spin_count() > task.spin_room)
      return;

    PlacedList<Step> steps(task.target.steps + first_step);
    PlacedList<int64_t> spins(task.target.spins + first_spin);
    const core::doubling::Composed made = composer.finish(steps, spins);
    task.drafts[index] = Record::of(first_step, steps.size(), first_spin, spins.size(), made.front);
    task.weights[index] = made.weight;
    AtomicUpdates::raise(totals.farthest_front, core::same_bits<uint32_t>(made.front));
  });
}

__device__ void set_masses(const LevelTarget& target, uint32_t records, uint32_t index,
                           const Masses& masses) {
  target.masses[index] = masses.plain;
  target.masses[records + index] = masses.tilted;
}

/// This and the next function come after the scan of the masses.
__device__ Masses all_masses(const LevelTarget& target, uint32_t records) {
  const uint64_t* plain = target.masses;
  const uint64_t* tilted = plain + records;
  return {tilted[0] - plain[0], tilted[records] - tilted[0]};
}

__device__ void cumulate(const LevelTarget& target, uint32_t records, uint32_t index) {
  for (uint32_t first = 0; first != 2 * records; first += records) {
    const uint64_t* before = target.masses + first;
    target.cumulative[first + index] = core::doubling::cumulative_chance(
        before[index + 1] - before[0], before[records] - before[0]);
  }
}

/// An entry of a guide is the number of records that end at or before its random number.
__device__ void fill_guides(const LevelTarget& target, uint32_t records, uint32_t index) {
  const uint32_t size = core::doubling::guide_size_for(records);
  const uint32_t shift = core::doubling::guide_shift_for(records);
  for (uint32_t entry = index; entry < 2 * size; entry += records) {
    const bool is_tilted = entry >= size;
    const uint32_t* ends = target.cumulative + (is_tilted ? records : 0);
    const uint32_t number = (entry - (is_tilted ? size : 0)) << shift;
    target.guide[entry] = count_leading(records, [&](uint32_t i) { return ends[i] <= number; });
  }
}

__device__ void weigh_draft(const GrowthTask& task, GrowthTask::Pass pass, uint32_t index) {
  const Record& draft = task.drafts[index];
  const core::doubling::WeightedRecord one{draft, task.target.spins + draft.first_spin,
                                           task.weights[index]};
  if (pass == GrowthTask::Pass::admit_to_bins) {
    core::doubling::admit_to_bins<AtomicUpdates>(one, task.bins);
  } else if (pass == GrowthTask::Pass::add_to_bins) {
    core::doubling::add_to_bins<AtomicUpdates>(one, task.bins);
  } else {
    task.weights[index] = balanced_weight(one, task.factors);
    task.keys[index] = task.first_key + task.strata.of(one);
    task.order[index] = index;
  }
}

__device__ void weigh_sorted(const GrowthTask& task, GrowthTask::Pass pass, uint32_t index) {
  Record& record = task.target.records[index];
  const double weight = task.sorted_weights[index];
  const uint64_t ordinal = task.ordinals[index];
  core::doubling::StratumSums& stratum = task.all_strata[ordinal];
  if (pass == GrowthTask::Pass::admit_to_strata) {
    stratum.weight.admit<AtomicUpdates>(weight);
    if (task.ordinals[index + 1] != ordinal) stratum.stratum = task.keys[index];
  } else if (pass == GrowthTask::Pass::add_to_strata) {
    stratum.add<AtomicUpdates>({record, nullptr, weight}, task.yardstick);
  } else {
    const double boost = record.boost = task.all_boosts[ordinal];
    set_masses(task.target, task.tiling.items, index,
               Masses::of(weight * task.weight_scale, boost));
  }
}

__global__ void __launch_bounds__(gpu::kLargestBlock, 2)
    weigh_records(TaskLaunch<GrowthTask> launch) {
  using Pass = GrowthTask::Pass;
  for_each_item(launch, [pass = launch.pass](const GrowthTask& task, uint32_t index) {
    const uint32_t records = task.tiling.items;
    if (pass < Pass::gather) {
      weigh_draft(task, pass, index);
    } else if (pass == Pass::gather) {
      task.target.records[index] = task.drafts[task.order[index]];
      task.sorted_weights[index] = task.weights[task.order[index]];
      task.ordinals[index] =
          index + 1 == records || task.keys[index + 1] != task.keys[index] ? 1 : 0;
    } else if (pass < Pass::cumulate) {
      weigh_sorted(task, pass, index);
    } else if (pass == Pass::cumulate) {
      cumulate(task.target, records, index);
    } else {
      fill_guides(task.target, records, index);
    }
  });
}

/// Until now the record has pointed to the steps and the spins of its source.
__device__ void copy_content(const ThinningTask& task, uint32_t index) {
  Record record = task.target.records[index];
  const SizePair place = SizePair::from(task.sizes[index] - task.sizes[0]);
  for (uint32_t i = 0; i < record.steps; ++i)
    task.target.steps[place.others + i] = task.source.steps[record.first_step + i];
  EASTSIM_NO_UNROLL
  for (uint32_t i = 0; i < record.spins; ++i)
    task.target.spins[place.spins + i] = task.source.spins[record.first_spin + i];
  record.first_step = place.others;
  record.first_spin = place.spins;
  record.boost = thinned_boost(record.boost, all_masses(task.target, task.tiling.items));
  task.target.records[index] = record;
}

__global__ void __launch_bounds__(gpu::kLargestBlock, 2)
    thin_records(TaskLaunch<ThinningTask> launch) {
  using Pass = ThinningTask::Pass;
  for_each_item(launch, [pass = launch.pass](const ThinningTask& task, uint32_t index) {
    const uint32_t records = task.tiling.items;
    if (pass == Pass::draw) {
      const core::doubling::Draw draw = draw_for_thinning(task.source, index, records, task.offset);
      const Record record = task.target.records[index] = *draw.record;
      set_masses(task.target, records, index, Masses::of(draw.likelihood_ratio, record.boost));
      task.sizes[index] = SizePair{record.spins, record.steps}.packed();
    } else if (pass == Pass::cumulate) {
      cumulate(task.target, records, index);
      if (index == 0) note_sizes(task.sizes, records, *task.totals);
    } else {
      copy_content(task, index);
      fill_guides(task.target, records, index);
    }
  });
}

}  // namespace

TaskKernel<GrowthTask> composing_kernel() { return compose_records; }
TaskKernel<GrowthTask> weighing_kernel() { return weigh_records; }
TaskKernel<ThinningTask> thinning_kernel() { return thin_records; }

void launch_tasks(TaskKernel<GrowthTask> kernel, const gpu::LaunchShape& shape,
                  const TaskLaunch<GrowthTask>& arguments) {
  gpu::launch(kernel, shape, arguments);
}

void launch_tasks(TaskKernel<ThinningTask> kernel, const gpu::LaunchShape& shape,
                  const TaskLaunch<ThinningTask>& arguments) {
  gpu::launch(kernel, shape, arguments);
}

}  // namespace eastsim::doubling::device
