#include "engines/lanes/windows.hpp"

#include "cpu/pair_counting.hpp"

// This is scalar code, compiled for each instruction set to get its bit-counting instructions.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engines/lanes/windows.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace eastsim::cpu::HWY_NAMESPACE {

[[gnu::flatten]] void cut(const core::SpinJob& job, std::span<const core::ReplicaView> group,
                          std::vector<LinkedSegment>& segments) {
  const auto begin = static_cast<std::uint32_t>(segments.size());
  const auto place = static_cast<std::uint32_t>(group.size() - 1);
  if (begin == 0) segments.reserve(core::most_segments(job));
  std::uint32_t id = begin;
  const core::Cuts cuts(job, group.back().words + job.plane(core::Plane::up));
  cuts.walk(0, job.sites(), [&](std::uint32_t first, std::uint32_t length) {
    LinkedSegment& linked = segments.emplace_back();
    linked.segment.first = first;
    linked.segment.length = length;
    linked.replica = place;
    linked.index = id - begin;
    linked.left = id - 1;
    linked.right = ++id;
  });
  segments[begin].left = job.ring() ? id - 1 : kNoSegment;
  segments.back().right = job.ring() ? begin : kNoSegment;
}

void commit(const core::SpinJob& job, std::span<const core::ReplicaView> group,
            std::span<const LinkedSegment> segments) {
  auto linked = segments.begin();
  for (std::uint32_t place = 0; place < group.size(); ++place) {
    core::WindowCounts counts{};
    for (; linked != segments.end() && linked->replica == place; ++linked) {
      const core::Segment& segment = linked->segment;
      core::commit_segment(
          job, group[place], segment, counts, [&](std::uint64_t* plane, std::uint64_t values) {
            core::write_sites(plane, job.sites(), segment.first, segment.length, values);
          });
    }
    core::close_window<Thread>(job, group[place], counts);
  }
}

}  // namespace eastsim::cpu::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace eastsim::cpu {

HWY_EXPORT(cut);
HWY_EXPORT(commit);

void cut_last_chain(const core::SpinJob& job, std::span<const core::ReplicaView> group,
                    std::vector<LinkedSegment>& segments) {
  HWY_DYNAMIC_DISPATCH(cut)(job, group, segments);
}

void commit_window(const core::SpinJob& job, std::span<const core::ReplicaView> group,
                   std::span<const LinkedSegment> segments) {
  HWY_DYNAMIC_DISPATCH(commit)(job, group, segments);
}

}  // namespace eastsim::cpu
#endif
