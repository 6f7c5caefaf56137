// Decides which segment a free lane runs next. The order affects the cost, never the result.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "engines/lanes/kernel.hpp"

namespace eastsim::cpu {

class SegmentQueue {
 public:
  /// Consecutive segments that one lane runs in order, so that only the first one's input is a
  /// guess.
  struct SegmentRange {
    std::uint32_t next = 0;
    std::uint32_t end = 0;
  };

  SegmentQueue(const SegmentWork& work, std::uint32_t lanes)
      : work_(work), lanes_(lanes), cursor_(work.repairs != nullptr ? work.end : work.begin) {
    if (work.repairs == nullptr) return;
    for (const std::uint32_t id : *work.repairs) repair_if_stale(id);
  }

  [[nodiscard]] bool has_repairs() const { return !repairs_.empty(); }

  /// The next segment for a lane, or kNoSegment if there is nothing to do for now.
  std::uint32_t take(SegmentRange& range) {
    if (has_repairs()) {
      const std::uint32_t id = repairs_.back();
      repairs_.pop_back();
      return id;
    }
    if (range.next == range.end) {
      if (cursor_ == work_.end) return kNoSegment;
      // Ranges shrink as the work runs out, so that the lanes finish together.
      range = {cursor_, cursor_ + std::max(1U, (work_.end - cursor_) / (2 * lanes_))};
      cursor_ = range.end;
    }
    return range.next++;
  }

  /// Marks a segment as running, and returns its input as far as that is known.
  core::FlipTimes begin(std::uint32_t id) {
    LinkedSegment& linked = work_.segments[id];
    const core::FlipTimes input = input_of(linked);
    linked.input_used = input.times;
    linked.state = LinkedSegment::State::running;
    return input;
  }

  void finish(std::uint32_t id, std::span<const double> output) {
    LinkedSegment& linked = work_.segments[id];
    linked.state = LinkedSegment::State::finished;
    // The output of a run that must be repeated is not worth passing on.
    if (repair_if_stale(id)) return;
    if (std::ranges::equal(output, std::span(linked.output.times, linked.output.count))) return;
    linked.output = {};
    if (!output.empty()) {
      auto* times = static_cast<double*>(work_.outputs->allocate(output.size_bytes(), 8));
      std::ranges::copy(output, times);
      linked.output = {times, static_cast<std::uint32_t>(output.size())};
    }
    if (inside(linked.right)) repair_if_stale(linked.right);
  }

 private:
  [[nodiscard]] bool inside(std::uint32_t id) const { return id >= work_.begin && id < work_.end; }

  [[nodiscard]] core::FlipTimes input_of(const LinkedSegment& linked) const {
    return inside(linked.left) ? work_.segments[linked.left].output : core::FlipTimes{};
  }

  bool repair_if_stale(std::uint32_t id) {
    LinkedSegment& linked = work_.segments[id];
    if (linked.state != LinkedSegment::State::finished) return false;
    if (linked.input_used == input_of(linked).times) return false;
    linked.state = LinkedSegment::State::waiting;
    repairs_.push_back(id);
    return true;
  }

  SegmentWork work_;
  std::uint32_t lanes_;
  std::uint32_t cursor_;
  std::vector<std::uint32_t> repairs_;
};

}  // namespace eastsim::cpu
