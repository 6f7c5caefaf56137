#include "engines/lanes/kernel.hpp"

#include <array>

#include "engines/lanes/segment_queue.hpp"

// Highway compiles this file once for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engines/lanes/kernel.cpp"
#include <hwy/foreach_target.h>

#include "engines/lanes/vector_lane-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace eastsim::cpu::HWY_NAMESPACE {

inline constexpr uint32_t kLanes = 2 * kVectorLanes;

/// The lanes' state in memory: each member of core::Lane holds one value for every lane.
struct alignas(64) LaneColumns
    : core::Lane<std::array<uint32_t, kLanes>, std::array<float, kLanes>> {};

/// Calls visit() on corresponding members of two lanes: those that step() changes.
template <class A, class B, class Visit>
void zip_changing(A& a, B& b, Visit visit) {
  visit(a.spins.up.even, b.spins.up.even);
  visit(a.spins.up.odd, b.spins.up.odd);
  visit(a.spins.folded.even, b.spins.folded.even);
  visit(a.spins.folded.odd, b.spins.folded.odd);
  visit(a.spins.flipped.even, b.spins.flipped.even);
  visit(a.spins.flipped.odd, b.spins.flipped.odd);
  visit(a.random.a, b.random.a);
  visit(a.random.b, b.random.b);
  visit(a.random.c, b.random.c);
  visit(a.random.d, b.random.d);
  visit(a.elapsed, b.elapsed);
  visit(a.excess, b.excess);
}

template <class A, class B, class Visit>
void zip_all(A& a, B& b, Visit visit) {
  zip_changing(a, b, visit);
  visit(a.mobile_first.even, b.mobile_first.even);
  visit(a.mobile_first.odd, b.mobile_first.odd);
  visit(a.watched.even, b.watched.even);
  visit(a.watched.odd, b.watched.odd);
  visit(a.gap, b.gap);
  visit(a.gap_low, b.gap_low);
}

/// Steps all lanes until one of the `active` ones is interrupted, and returns those that are.
[[gnu::flatten, gnu::noinline]] uint32_t run_lanes(LaneColumns& columns, const core::Rates& rates,
                                                   uint32_t active, uint32_t& steps) {
  for (;;) {
    core::Lane<Words, Reals> lanes;
    zip_all(lanes, columns, []<class Tag>(Pair<Tag>& pair, const auto& column) HWY_ATTR {
      pair = Pair<Tag>(column.data());
    });
    const uint32_t interrupted = active & ~lanes_of(core::step(lanes, rates));
    zip_changing(lanes, columns,
                 [](const auto& pair, auto& column) HWY_ATTR { pair.store(column.data()); });
    ++steps;
    if (interrupted != 0) return interrupted;
  }
}

class LanePool {
 public:
  explicit LanePool(const SegmentWork& work) : work_(work), queue_(work, kLanes) {}

  void settle() {
    for (uint32_t lane = 0; lane < kLanes; ++lane) fill(lane);
    while (active_ != 0) {
      uint32_t interrupted = run_lanes(columns_, work_.job->rates, active_, steps_);
      for (; interrupted != 0; interrupted &= interrupted - 1) serve(core::lowest_bit(interrupted));
      while (queue_.has_repairs() && core::count_bits(active_) < kLanes) {
        fill(core::lowest_bit(~active_));
      }
    }
  }

 private:
  struct Occupant {
    core::SegmentRun run;
    SegmentQueue::SegmentRange range;
    std::vector<double> output;
    uint32_t id = kNoSegment;
    uint32_t first_step = 0;
  };

  void put(uint32_t lane, const core::ScalarLane& state) {
    zip_all(state, columns_, [lane](auto value, auto& column) { column[lane] = value; });
  }

  void fill(uint32_t lane) {
    Occupant& occupant = occupants_[lane];
    occupant.output.clear();
    occupant.first_step = steps_;
    while ((occupant.id = queue_.take(occupant.range)) != kNoSegment) {
      LinkedSegment& linked = work_.segments[occupant.id];
      core::ScalarLane state;
      if (occupant.run.start(*work_.job, work_.replicas[linked.replica], linked.index,
                             linked.segment, queue_.begin(occupant.id), state)) {
        put(lane, state);
        active_ |= 1U << lane;
        return;
      }
      queue_.finish(occupant.id, {});
    }
    active_ &= ~(1U << lane);
  }

  void serve(uint32_t lane) {
    Occupant& occupant = occupants_[lane];
    LinkedSegment& linked = work_.segments[occupant.id];
    core::ScalarLane state;
    zip_all(state, columns_, [lane](auto& value, const auto& column) { value = column[lane]; });
    if (occupant.run.resume(*work_.job, work_.replicas[linked.replica], linked.segment,
                            steps_ - occupant.first_step, state,
                            [&](double time) { occupant.output.push_back(time); })) {
      queue_.finish(occupant.id, occupant.output);
      fill(lane);
    } else {
      put(lane, state);
    }
  }

  LaneColumns columns_{};
  std::array<Occupant, kLanes> occupants_;
  SegmentWork work_;
  SegmentQueue queue_;
  uint32_t active_ = 0;
  uint32_t steps_ = 0;  ///< This count may wrap round, since only its differences are used.
};

void settle(const SegmentWork& work) { LanePool(work).settle(); }

}  // namespace eastsim::cpu::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace eastsim::cpu {

HWY_EXPORT(settle);

void settle_segments(const SegmentWork& work) { HWY_DYNAMIC_DISPATCH(settle)(work); }

}  // namespace eastsim::cpu
#endif
