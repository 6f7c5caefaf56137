#include "eastsim/core/segment_run.hpp"
#include "lane_kernels.hpp"
#include "launch.cuh"
#include "warp.cuh"

namespace eastsim::gpu {
namespace {

constexpr int kLargestBlock = 32 * kMostWarpsInBlock;

__device__ const core::ChainJob& job_of(const Card& card) {
  return *static_cast<const core::ChainJob*>(card.job);
}

/// A thread to a chain, since each cut depends on the one before.
__global__ void __launch_bounds__(kLargestBlock) cut_kernel(LaneLaunch launch) {
  for (uint32_t i = thread_in_grid(); i < launch.card_count; i += threads_in_grid()) {
    const Card& card = launch.cards[i];
    if (card.replica.progress->done != 0) continue;
    const core::ChainJob& job = job_of(card);
    const uint32_t begin = launch.chains[i].first;
    uint32_t id = begin;
    core::cut_chain(job, card.replica.words + job.plane(core::Plane::up),
                    [&](uint32_t first, uint32_t length) {
                      launch.slots[id] = {{first, length, 0, 0, 0, 0}, i, id - 1, id + 1, 0};
                      launch.stale[id++] = 1;
                    });
    launch.slots[begin].left = job.ring() ? id - 1 : kNoNeighbour;
    launch.slots[id - 1].right = job.ring() ? begin : kNoNeighbour;
    launch.chains[i].count = id - begin;
  }
}

/// Takes slots from the queue until one has anything to do. kNoNeighbour if none is left.
__device__ uint32_t start_next(const LaneLaunch& launch, core::SegmentRun& run,
                               core::ScalarLane& lane) {
  for (uint32_t i = atomicAdd(launch.queue, 1U); i < launch.work_count;
       i = atomicAdd(launch.queue, 1U)) {
    const uint32_t id = launch.work[i];
    SegmentSlot& slot = launch.slots[id];
    const Card& card = launch.cards[slot.card];
    launch.stale[id] = 0;
    core::FlipTimes input{};
    if (slot.left != kNoNeighbour) {
      input = {launch.published + size_t{slot.left} * launch.capacity,
               launch.slots[slot.left].published};
    }
    if (run.start(job_of(card), card.replica, id - launch.chains[slot.card].first, slot.segment,
                  input, lane))
      return id;
  }
  return kNoNeighbour;
}

/// One flat loop, so that the threads of a warp meet again at every step.
__global__ void __launch_bounds__(kLargestBlock, 2) run_kernel(LaneLaunch launch) {
  core::SegmentRun run;
  core::ScalarLane lane;
  core::Rates rates;
  uint32_t id = kNoNeighbour;
  uint32_t steps = 0;
  for (;;) {
    if (id == kNoNeighbour) {
      id = start_next(launch, run, lane);
      if (id == kNoNeighbour) return;
      rates = job_of(launch.cards[launch.slots[id].card]).rates;
      steps = 0;
    }
    ++steps;
    if (core::step(lane, rates)) continue;
    SegmentSlot& slot = launch.slots[id];
    const Card& card = launch.cards[slot.card];
    const auto output = [&](double time) {
      const uint32_t place = slot.segment.boundary_flips;
      if (place < launch.capacity) launch.fresh[size_t{id} * launch.capacity + place] = time;
    };
    if (run.resume(job_of(card), card.replica, slot.segment, steps, lane, output))
      id = kNoNeighbour;
  }
}

/// In a launch of its own, so that no list changes while it is being read.
__global__ void __launch_bounds__(kLargestBlock) publish_kernel(LaneLaunch launch) {
  for (uint32_t i = thread_in_grid(); i < launch.work_count; i += threads_in_grid()) {
    const uint32_t id = launch.work[i];
    SegmentSlot& slot = launch.slots[id];
    const uint32_t flips = slot.segment.boundary_flips;
    if (flips > launch.capacity) {
      atomicMax(launch.longest_list, flips);
      continue;
    }
    bool changed = flips != slot.published;
    const size_t first = size_t{id} * launch.capacity;
    for (size_t k = first; k < first + flips; ++k) {
      changed = changed || launch.published[k] != launch.fresh[k];
      launch.published[k] = launch.fresh[k];
    }
    slot.published = flips;
    if (changed) launch.stale[slot.right] = 1;
  }
}

/// A warp to a chain, for the measurements.
__global__ void __launch_bounds__(kLargestBlock, 2) commit_kernel(LaneLaunch launch) {
  for (uint32_t i = thread_in_grid() / Warp::kWidth; i < launch.card_count;
       i += threads_in_grid() / Warp::kWidth) {
    const Card& card = launch.cards[i];
    if (card.replica.progress->done != 0) continue;
    core::WindowCounts counts{};
    const ChainSlots chain = launch.chains[i];
    for (uint32_t k = 0; Warp::leader() && k < chain.count; ++k) {
      core::commit_segment(job_of(card), card.replica, launch.slots[chain.first + k].segment,
                           counts);
    }
    core::close_window<Warp>(job_of(card), card.replica, counts);
  }
}

void launch_threads(void (*kernel)(LaneLaunch), std::uint64_t threads,
                    const LaneLaunch& arguments) {
  launch(kernel, fullest_shape(kernel, 0, (threads + Warp::kWidth - 1) / Warp::kWidth), arguments);
}

}  // namespace

void cut_chains(const LaneLaunch& launch) { launch_threads(cut_kernel, launch.card_count, launch); }
void run_segments(const LaneLaunch& launch) {
  launch_threads(run_kernel, launch.work_count, launch);
}
void publish_outputs(const LaneLaunch& launch) {
  launch_threads(publish_kernel, launch.work_count, launch);
}
void commit_windows(const LaneLaunch& launch) {
  launch_threads(commit_kernel, std::uint64_t{launch.card_count} * Warp::kWidth, launch);
}

}  // namespace eastsim::gpu
