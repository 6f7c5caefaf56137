#include "cpu/lane_driver.hpp"

#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>

#include <algorithm>

namespace eastsim::cpu {
namespace {

/// Enough that lanes seldom idle at the end of a window, and few enough to stay in cache.
constexpr std::size_t kSegmentsInGroup = 4096;

/// With fewer, a thread's lanes would mostly wait for its longest segment.
constexpr std::uint32_t kSegmentsPerThread = 96;

}  // namespace

void LaneDriver::advance(std::span<Replica* const> replicas, const Slice& slice) {
  auto first = replicas.begin();
  do {
    first = std::find_if(first, replicas.end(), [](const Replica* r) { return !r->done(); });
    if (first == replicas.end()) return;
    const Model* model = (*first)->model;
    const core::ChainJob job = model->chain();
    group_.clear();
    segments_.clear();
    for (auto next = first; next != replicas.end() && (*next)->model == model; ++next) {
      if (segments_.size() >= kSegmentsInGroup * slice.threads) break;
      if (!(*next)->done()) cut(job, **next);
    }
    settle(job, slice.threads);
    commit(job);
  } while (!slice.over());
}

void LaneDriver::cut(const core::ChainJob& job, Replica& replica) {
  const auto begin = static_cast<std::uint32_t>(segments_.size());
  const auto place = static_cast<std::uint32_t>(group_.size());
  group_.push_back(replica.view());
  if (begin == 0) segments_.reserve(core::most_segments(job));
  std::uint32_t id = begin;
  core::cut_chain(job, replica.words.data() + job.plane(core::Plane::up),
                  [&](std::uint32_t first, std::uint32_t length) {
                    LinkedSegment& linked = segments_.emplace_back();
                    linked.segment.first = first;
                    linked.segment.length = length;
                    linked.replica = place;
                    linked.index = id - begin;
                    linked.left = id - 1;
                    linked.right = ++id;
                  });
  segments_[begin].left = job.ring() ? id - 1 : kNoSegment;
  segments_.back().right = job.ring() ? begin : kNoSegment;
}

void LaneDriver::settle(const core::ChainJob& job, unsigned threads) {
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

void LaneDriver::commit(const core::ChainJob& job) {
  auto linked = segments_.begin();
  for (std::uint32_t place = 0; place < group_.size(); ++place) {
    core::WindowCounts counts{};
    for (; linked != segments_.end() && linked->replica == place; ++linked) {
      core::commit_segment(job, group_[place], linked->segment, counts);
    }
    core::close_window<core::SoleThread>(job, group_[place], counts);
  }
}

}  // namespace eastsim::cpu
