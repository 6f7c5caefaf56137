#include <array>

#include "cuda/common/launch.cuh"
#include "cuda/common/warp.cuh"
#include "cuda/lanes/kernels.hpp"
#include "eastsim/core/engines/lanes/segment_run.hpp"

namespace eastsim::gpu {
namespace {

constexpr uint32_t kNoSlot = ~0U;

/// A launch lasts as long as its longest segment, which is several times the usual one. So a thread
/// can run this many segments in turn without making it longer, and its warp's lanes then idle
/// less.
constexpr uint32_t kSegmentsPerThread = 4;

/// The vote on who is still running costs a tenth of a step, so it is not taken after each.
constexpr uint32_t kStepsForVote = 4;

/// A change of segments takes a warp as long as this many steps of single lanes. Changing once the
/// waiting lanes have lost as many makes the sum of the two losses least.
constexpr uint32_t kLaneStepsForChange = 96;

__device__ const core::SpinJob& job_of(const DeviceReplica& replica) {
  return *static_cast<const core::SpinJob*>(replica.job);
}

__device__ core::Cuts cuts_of(const DeviceReplica& replica) {
  return {job_of(replica), replica.view.words + job_of(replica).plane(core::Plane::up)};
}

__device__ void enqueue(const LaneLaunch& launch, uint32_t id) {
  launch.next_work[atomicAdd(&launch.counters->queued, 1U)] = id;
}

__global__ void __launch_bounds__(kLargestBlock) cross_kernel(LaneLaunch launch) {
  for (uint32_t i = thread_in_grid(); i < launch.range_count * core::kLongestSegment;
       i += threads_in_grid()) {
    const SiteRange& range = launch.ranges[i / core::kLongestSegment];
    const DeviceReplica& replica = launch.replicas[range.replica];
    if (replica.view.progress->done != 0 || range.end == job_of(replica).sites()) continue;
    std::uint16_t segments = 0;
    const uint32_t exit = cuts_of(replica).walk(range.begin + i % core::kLongestSegment, range.end,
                                                [&](uint32_t, uint32_t) { ++segments; });
    launch.crossings[i] = {static_cast<std::uint16_t>(exit - range.end), segments};
  }
}

__global__ void __launch_bounds__(kLargestBlock) link_kernel(LaneLaunch launch) {
  for (uint32_t i = thread_in_grid(); i < launch.replica_count; i += threads_in_grid()) {
    if (launch.replicas[i].view.progress->done != 0) continue;
    const ChainSlots chain = launch.chains[i];
    uint32_t offset = 0;
    uint32_t index = 0;
    for (uint32_t k = chain.first_range + 1; k < chain.first_range + chain.ranges; ++k) {
      const Crossing crossing = launch.crossings[(k - 1) * core::kLongestSegment + offset];
      offset = crossing.beyond_end;
      index += crossing.segments;
      launch.ranges[k].entry = launch.ranges[k].begin + offset;
      launch.ranges[k].index = index;
    }
  }
}

/// The sites that one thread cuts.
struct RangePart {
  uint32_t entry, end;   ///< Its first segment starts at `entry`, and its last before `end`.
  uint32_t earlier = 0;  ///< The segments in the earlier parts of its range.
};

/// Corrects the entries that the threads of a range have guessed. Each thread walks through its
/// part, and hands its exit on as the next one's entry, until nothing changes. Walks from different
/// entries soon meet, so that takes only a few turns. All lanes of a warp must call it.
__device__ void agree_on_entries(const core::Cuts& cuts, uint32_t place, uint32_t threads,
                                 RangePart& part) {
  const auto from_left = [](uint32_t value, uint32_t distance) {
    return __shfl_sync(Warp::kAllLanes, value,
                       static_cast<int>((Warp::lane() - distance) % Warp::kWidth));
  };
  uint32_t exit = 0;
  uint32_t segments = 0;
  for (bool is_stale = true; __ballot_sync(Warp::kAllLanes, is_stale) != 0;) {
    if (is_stale) {
      segments = 0;
      exit = cuts.walk(part.entry, part.end, [&](uint32_t, uint32_t) { ++segments; });
    }
    const uint32_t entry = from_left(exit, 1);
    is_stale = place != 0 && entry != part.entry;
    if (is_stale) part.entry = entry;
  }
  for (uint32_t distance = 1; distance < threads; distance *= 2) {
    const uint32_t more = from_left(part.earlier + segments, distance);
    if (place >= distance) part.earlier += more;
  }
}

/// Without a number of blocks, the assembler spills on sm_120 to make room for more of them.
__global__ void __launch_bounds__(kLargestBlock, 2) cut_kernel(LaneLaunch launch) {
  const uint32_t threads = launch.threads_for_range;
  const uint32_t place = Warp::lane() % threads;
  for (uint32_t i = thread_in_grid(); i - Warp::lane() < launch.range_count * threads;
       i += threads_in_grid()) {
    const SiteRange range = launch.ranges[core::smaller(i / threads, launch.range_count - 1)];
    const DeviceReplica& replica = launch.replicas[range.replica];
    const bool has_work = i / threads < launch.range_count && replica.view.progress->done == 0;
    const core::Cuts cuts = cuts_of(replica);
    const uint32_t each = (range.end - range.begin + threads - 1) / threads;
    const auto start_of = [&](uint32_t k) {
      return core::smaller(range.begin + k * each, range.end);
    };
    RangePart part{0, 0};
    if (has_work) part = {place == 0 ? range.entry : start_of(place), start_of(place + 1)};
    if (threads > 1) agree_on_entries(cuts, place, threads, part);
    if (!has_work) continue;

    ChainSlots& chain = launch.chains[range.replica];
    const uint32_t begin = chain.first + range.index + part.earlier;
    uint32_t end = begin;
    cuts.walk(part.entry, part.end, [&](uint32_t first, uint32_t length) {
      launch.slots[end++] = {{first, length, 0, 0, 0, 0}, {}, {}, 0, range.replica};
    });
    if (place + 1 == threads && range.end == job_of(replica).sites())
      chain.count = end - chain.first;
    uint32_t* queued = launch.next_work + atomicAdd(&launch.counters->queued, end - begin);
    for (uint32_t id = begin; id < end; ++id) *queued++ = id;
  }
}

/// Takes slots from the queue until it finds one in which something can happen. Returns kNoSlot if
/// none is left.
__device__ uint32_t start_next(const LaneLaunch& launch, core::SegmentRun& run,
                               core::ScalarLane& lane) {
  for (uint32_t i = atomicAdd(&launch.counters->taken, 1U); i < launch.work_count;
       i = atomicAdd(&launch.counters->taken, 1U)) {
    const uint32_t id = launch.work[i];
    SegmentSlot& slot = launch.slots[id];
    const DeviceReplica& replica = launch.replicas[slot.replica];
    const ChainSlots& chain = launch.chains[slot.replica];
    // The last segment of an open chain publishes nothing.
    const SegmentSlot& left = launch.slots[id == chain.first ? id + chain.count - 1 : id - 1];
    if (run.start(job_of(replica), replica.view, id - chain.first, slot.segment,
                  {launch.pool + left.published.first, left.published_flips}, lane))
      return id;
  }
  return kNoSlot;
}

/// A full list moves to a place twice as long. If the pool has no room for that, the window will
/// start again.
__device__ void append(const LaneLaunch& launch, FlipList& list, uint32_t place, double time) {
  if (place == list.capacity) {
    const uint32_t capacity = core::larger(2 * place, 4U);
    const uint64_t first = atomicAdd(for_atomics(&launch.counters->pool_used), 0ULL + capacity);
    if (first + capacity > launch.pool_size) return;
    EASTSIM_NO_UNROLL
    for (uint32_t k = 0; k < place; ++k) launch.pool[first + k] = launch.pool[list.first + k];
    list = {static_cast<uint32_t>(first), capacity};
  }
  if (place < list.capacity) launch.pool[list.first + place] = time;
}

/// Handles a lane that step() has interrupted. Returns false if its window is over.
__device__ bool goes_on(const LaneLaunch& launch, uint32_t id, core::SegmentRun& run,
                        core::ScalarLane& lane) {
  SegmentSlot& slot = launch.slots[id];
  const DeviceReplica& replica = launch.replicas[slot.replica];
  return run.goes_on(job_of(replica), replica.view, slot.segment, lane, [&](double time) {
    append(launch, slot.fresh, slot.segment.boundary_flips, time);
  });
}

/// Ending a segment and starting the next holds the whole warp up, so lanes wait to do that
/// together. In between, they meet after every few steps.
__global__ void __launch_bounds__(kLargestBlock, 3) run_kernel(LaneLaunch launch) {
  core::SegmentRun run;
  core::ScalarLane lane;
  core::Rates rates;
  uint32_t id = kNoSlot;
  uint32_t steps = 0;
  bool is_running = false;
  for (bool is_queue_empty = false;;) {
    if (!is_running && id != kNoSlot) run.finish(rates, launch.slots[id].segment, steps, lane);
    if (is_queue_empty) return;
    if (!is_running) {
      id = start_next(launch, run, lane);
      is_running = id != kNoSlot;
      if (is_running) rates = job_of(launch.replicas[launch.slots[id].replica]).rates;
      steps = 0;
    }
    uint32_t running = __ballot_sync(Warp::kAllLanes, is_running);
    is_queue_empty = running != Warp::kAllLanes;
    // Once the queue is empty, waiting loses nothing.
    const uint32_t price = is_queue_empty ? 0 : kStepsForVote;
    for (uint32_t lost = 0; running != 0 && lost < kLaneStepsForChange;) {
      if (is_running) {
        const uint32_t last = steps + kStepsForVote;
        bool is_free = true;
        EASTSIM_NO_UNROLL
        for (; is_free && steps != last; ++steps) is_free = core::step(lane, rates);
        if (!is_free) is_running = goes_on(launch, id, run, lane);
      }
      running = __ballot_sync(Warp::kAllLanes, is_running);
      lost += price * core::count_bits(~running);
    }
  }
}

/// This is a launch of its own, so that no list changes while it is being read.
__global__ void __launch_bounds__(kLargestBlock) publish_kernel(LaneLaunch launch) {
  if (launch.counters->pool_used > launch.pool_size) return;
  for (uint32_t i = thread_in_grid(); i < launch.work_count; i += threads_in_grid()) {
    const uint32_t id = launch.work[i];
    SegmentSlot& slot = launch.slots[id];
    const FlipList fresh = slot.fresh;
    const FlipList old = slot.published;
    const uint32_t flips = slot.segment.boundary_flips;
    bool same = flips == slot.published_flips;
    for (uint32_t k = 0; same && k < flips; ++k)
      same = launch.pool[fresh.first + k] == launch.pool[old.first + k];
    if (same) continue;
    slot.fresh = old;
    slot.published = fresh;
    slot.published_flips = flips;
    const ChainSlots& chain = launch.chains[slot.replica];
    enqueue(launch, id + 1 == chain.first + chain.count ? chain.first : id + 1);
  }
}

/// Writes atomically, because other threads change other sites of the same words meanwhile.
__device__ void write_own_sites(uint64_t* plane, uint32_t sites, const core::Segment& segment,
                                uint64_t values) {
  uint32_t site = segment.first;
  for (uint32_t done = 0; done < segment.length;) {
    const uint32_t piece =
        core::smaller(core::smaller(segment.length - done, 64 - site % 64), sites - site);
    const uint64_t changes = (load_relaxed(plane + site / 64) ^ (values >> done << site % 64)) &
                             (core::low_bits(piece) << site % 64);
    if (changes != 0) atomicXor(for_atomics(plane + site / 64), 0ULL + changes);
    done += piece;
    site = core::wrapped(site + piece, sites);
  }
}

__global__ void __launch_bounds__(kLargestBlock) commit_kernel(LaneLaunch launch) {
  for (uint32_t i = thread_in_grid(); i * kSlotsPerCommit < launch.slot_count;
       i += threads_in_grid()) {
    const uint32_t end = core::smaller((i + 1) * kSlotsPerCommit, launch.slot_count);
    core::WindowCounts counts{};
    for (uint32_t id = i * kSlotsPerCommit; id < end; ++id) {
      const SegmentSlot& slot = launch.slots[id];
      ChainSlots& chain = launch.chains[slot.replica];
      if (id - chain.first >= chain.count) continue;
      const DeviceReplica& replica = launch.replicas[slot.replica];
      core::commit_segment(job_of(replica), replica.view, slot.segment, counts,
                           [&](uint64_t* plane, uint64_t values) {
                             write_own_sites(plane, job_of(replica).sites(), slot.segment, values);
                           });
      if (counts.busy == 0 || (id + 1 != end && id + 1 != chain.first + chain.count)) continue;
      atomicAdd(for_atomics(&chain.counts.events), 0ULL + counts.events);
      atomicAdd(&chain.counts.busy, counts.busy);
      atomicAdd(&chain.counts.flipping_boundary, counts.flipping_boundary);
      counts = {};
    }
  }
}

/// Each chain gets a warp here, which shares out the measurements.
__global__ void __launch_bounds__(kLargestBlock, 2) close_kernel(LaneLaunch launch) {
  for (uint32_t i = thread_in_grid() / Warp::kWidth; i < launch.replica_count;
       i += threads_in_grid() / Warp::kWidth) {
    const DeviceReplica& replica = launch.replicas[i];
    if (replica.view.progress->done != 0) continue;
    ChainSlots& chain = launch.chains[i];
    core::close_window<Warp>(job_of(replica), replica.view, chain.counts);
    if (!Warp::leader()) continue;
    chain.count = 0;
    chain.counts = {};
  }
}

auto kernel_for(LaneStep step) {
  const std::array<void (*)(LaneLaunch), kLaneSteps> kernels{
      cross_kernel,   link_kernel,   cut_kernel,  run_kernel,
      publish_kernel, commit_kernel, close_kernel};
  return kernels[static_cast<size_t>(step)];
}

uint64_t threads_for(LaneStep step, const LaneLaunch& launch) {
  switch (step) {
    case LaneStep::cross:
      return uint64_t{launch.range_count} * core::kLongestSegment;
    case LaneStep::link:
      return launch.replica_count;
    case LaneStep::cut:
      return uint64_t{launch.range_count} * launch.threads_for_range;
    case LaneStep::run:
      return launch.work_count / kSegmentsPerThread;
    case LaneStep::publish:
      return launch.work_count;
    case LaneStep::commit:
      return launch.slot_count / kSlotsPerCommit;
    case LaneStep::close:
      return uint64_t{launch.replica_count} * Warp::kWidth;
  }
  return 0;
}

}  // namespace

LaunchShape lane_shape(LaneStep step) { return fullest_shape(kernel_for(step), 0); }

void launch_lanes(LaneStep step, const LaunchShape& fullest, const LaneLaunch& arguments) {
  const uint64_t warps = (threads_for(step, arguments) + Warp::kWidth - 1) / Warp::kWidth;
  launch(kernel_for(step), fullest.packed_for(warps), arguments);
}

std::vector<NamedKernel> lane_kernels() {
  std::vector<NamedKernel> all;
  for (const std::string step : {"cross", "link", "cut", "run", "publish", "commit", "close"})
    all.emplace_back("lanes, " + step, kernel_for(static_cast<LaneStep>(all.size())));
  return all;
}

}  // namespace eastsim::gpu
