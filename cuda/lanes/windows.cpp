#include "cuda/lanes/windows.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstddef>
#include <limits>

namespace eastsim::gpu {
namespace {

/// A segment is a few thousand events, so this bounds a launch.
constexpr std::uint32_t kSegmentsPerResidentThread = 16;

/// The sites of one range. With this size, walking through a range takes about as long as joining
/// all the ranges together.
std::uint32_t range_sites(std::uint32_t sites, const LaneTuning& tuning) {
  if (sites <= tuning.longest_cut_alone) return sites;
  return std::max(core::kLongestSegment, static_cast<std::uint32_t>(4 * std::sqrt(sites)));
}

/// Several threads cut a range sooner than one, but with more work. So they share ranges only while
/// the device has idle threads, and each has at least two segments to cut.
std::uint32_t threads_for_range(const std::vector<SiteRange>& ranges, const LaunchShape& fullest) {
  std::uint32_t longest = 0;
  for (const SiteRange& range : ranges) longest = std::max(longest, range.end - range.begin);
  const std::size_t wanted = std::min<std::size_t>(
      longest / (2 * core::kLongestSegment), std::size_t{32} * fullest.warps() / ranges.size());
  // Each thread walks through its part about four times, so fewer than eight gain nothing.
  return wanted < 8 ? 1
                    : static_cast<std::uint32_t>(std::bit_floor(std::min<std::size_t>(wanted, 32)));
}

}  // namespace

std::uint32_t segments_in_launch() {
  return kSegmentsPerResidentThread * 32 * lane_shape(LaneStep::run).warps();
}

LaneWindows::LaneWindows(const ResidentReplicas& resident, const LaneTuning& tuning,
                         std::uint64_t flips)
    : resident_(resident) {
  std::vector<ChainSlots> chains;
  std::vector<SiteRange> ranges;
  std::uint64_t slots = 0;
  for (const Replica* replica : resident.replicas()) {
    const core::SpinJob job = replica->setup->spin_job();
    const auto first_range = static_cast<std::uint32_t>(ranges.size());
    const std::uint32_t each = range_sites(job.sites(), tuning);
    for (std::uint32_t begin = 0; begin < job.sites(); begin += each) {
      ranges.push_back(
          {static_cast<std::uint32_t>(chains.size()), begin, std::min(begin + each, job.sites())});
    }
    chains.push_back({static_cast<std::uint32_t>(slots), first_range,
                      static_cast<std::uint32_t>(ranges.size()) - first_range});
    slots += core::most_segments(job);
    if (std::max(slots, ranges.size() * core::kLongestSegment) > 1U << 31)
      throw OutOfMemory("there are too many segments");
  }
  for (std::size_t step = 0; step < kLaneSteps; ++step)
    shapes_[step] = lane_shape(static_cast<LaneStep>(step));
  threads_for_range_ = threads_for_range(ranges, shapes_[static_cast<std::size_t>(LaneStep::cut)]);
  chains_ = Buffer(chains);
  ranges_ = Buffer(ranges);
  if (ranges.size() > chains.size())
    crossings_ = Buffer<Crossing>(ranges.size() * core::kLongestSegment);
  slots_ = Buffer<SegmentSlot>(slots);
  work_ = Buffer<std::uint32_t>(slots);
  next_work_ = Buffer<std::uint32_t>(slots);
  resize_pool(std::max(flips, tuning.flips_per_slot * slots));
}

void LaneWindows::pass_one(LaneStatistics& statistics) {
  if (crossings_.size() != 0) {
    launch(LaneStep::cross);
    launch(LaneStep::link);
  }
  while (!settle(statistics)) {
    ++statistics.overflows;
    resize_pool(2 * pool_used_);
  }
  launch(LaneStep::commit);
  launch(LaneStep::close);
}

bool LaneWindows::settle(LaneStatistics& statistics) {
  counters_.clear();
  launch(LaneStep::cut);
  for (std::uint64_t round = 0;; ++round) {
    const LaneCounters counters = counters_.download().front();
    pool_used_ = counters.pool_used;
    if (pool_used_ > pool_.size()) return false;
    if (counters.queued == 0) return true;
    statistics.most_rounds = std::max(statistics.most_rounds, round);
    std::swap(work_, next_work_);
    const std::uint32_t launches = (counters.queued + most_in_launch_ - 1) / most_in_launch_;
    const std::uint32_t each = (counters.queued + launches - 1) / launches;
    for (std::uint32_t first = 0; first < counters.queued; first += each) {
      counters_.clear(offsetof(LaneCounters, pool_used));
      launch(LaneStep::run, first, std::min(each, counters.queued - first));
    }
    launch(LaneStep::publish, 0, counters.queued);
  }
}

void LaneWindows::resize_pool(std::uint64_t flips) {
  if (flips > std::numeric_limits<std::uint32_t>::max())
    throw OutOfMemory("there are too many flips at the ends of segments");
  pool_ = Buffer<double>();
  pool_ = Buffer<double>(flips);
}

void LaneWindows::launch(LaneStep step, std::uint32_t first, std::uint32_t count) const {
  launch_lanes(step, shapes_[static_cast<std::size_t>(step)],
               {.replicas = resident_.on_device(),
                .chains = chains_.data(),
                .replica_count = resident_.size(),
                .ranges = ranges_.data(),
                .crossings = crossings_.data(),
                .range_count = static_cast<std::uint32_t>(ranges_.size()),
                .threads_for_range = threads_for_range_,
                .slots = slots_.data(),
                .slot_count = static_cast<std::uint32_t>(slots_.size()),
                .work = work_.data() + first,
                .work_count = count,
                .next_work = next_work_.data(),
                .pool = pool_.data(),
                .pool_size = static_cast<std::uint32_t>(pool_.size()),
                .counters = counters_.data()});
}

}  // namespace eastsim::gpu
