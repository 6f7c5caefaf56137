#include "engines/lanes/driver.hpp"

#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>

#include <algorithm>

#include "engines/lanes/windows.hpp"

namespace eastsim::cpu {
namespace {

/// The segments that run together: enough that lanes seldom idle at the end of a window, and few
/// enough to stay in cache.
constexpr std::size_t kSegmentsInGroup = 4096;

/// With fewer segments than this, a thread's lanes would mostly wait for its longest one.
constexpr std::uint32_t kSegmentsPerThread = 96;

}  // namespace

void LaneDriver::advance(std::span<Replica* const> replicas, const TimeSlice& slice) {
  auto first = replicas.begin();
  do {
    first = std::find_if(first, replicas.end(), [](const Replica* r) { return !r->done(); });
    if (first == replicas.end()) return;
    const Setup* setup = (*first)->setup;
    const core::SpinJob job = setup->spin_job();
    group_.clear();
    segments_.clear();
    for (auto next = first; next != replicas.end() && (*next)->setup == setup; ++next) {
      if (segments_.size() >= kSegmentsInGroup * slice.threads) break;
      if ((*next)->done()) continue;
      group_.push_back((*next)->view());
      cut_last_chain(job, group_, segments_);
    }
    settle(job, slice.threads);
    commit_window(job, group_, segments_);
  } while (!slice.over());
}

void LaneDriver::settle(const core::SpinJob& job, unsigned threads) {
  const auto count = static_cast<std::uint32_t>(segments_.size());
  const std::uint32_t parts = std::clamp(count / kSegmentsPerThread, 1U, threads);
  std::vector<std::pmr::monotonic_buffer_resource> outputs(parts);
  SegmentWork whole{&job, group_.data(), segments_.data(), 0, count, nullptr, outputs.data()};
  if (parts == 1) {
    settle_segments(whole);
    return;
  }
  tbb::this_task_arena::isolate([&] {
    tbb::parallel_for(0U, parts, [&](std::uint32_t part) {
      SegmentWork work = whole;
      work.begin = static_cast<std::uint32_t>(std::uint64_t{count} * part / parts);
      work.end = static_cast<std::uint32_t>(std::uint64_t{count} * (part + 1) / parts);
      work.outputs = &outputs[part];
      settle_segments(work);
    });
  });
  std::vector<std::uint32_t> repairs;
  for (std::uint32_t id = 0; id < count; ++id) {
    const LinkedSegment& linked = segments_[id];
    if (linked.left != kNoSegment && linked.input_used != segments_[linked.left].output.times) {
      repairs.push_back(id);
    }
  }
  whole.repairs = &repairs;
  if (!repairs.empty()) settle_segments(whole);
}

}  // namespace eastsim::cpu
