#include "lane_driver.hpp"

#include <algorithm>

#include "lane_kernels.hpp"
#include "runtime.hpp"

namespace eastsim::gpu {
namespace {

/// A segment is a few thousand events, so this bounds a launch.
constexpr std::uint32_t kSegmentsPerMultiprocessor = 8192;

/// The device memory in which a deck's windows are worked out.
class Windows {
 public:
  Windows(const Deck& deck, std::uint32_t capacity) : deck_(deck) {
    std::vector<ChainSlots> chains;
    std::uint32_t slots = 0;
    for (const Replica* replica : deck.replicas()) {
      chains.push_back({slots, 0});
      if (__builtin_add_overflow(slots, core::most_segments(replica->setup->chain()), &slots)) {
        throw OutOfMemory("there are too many segments");
      }
    }
    chains_ = Buffer(chains);
    slots_ = Buffer<SegmentSlot>(slots);
    stale_ = Buffer<std::uint8_t>(slots);
    work_ = Buffer<std::uint32_t>(slots);
    make_lists(capacity);
  }

  /// Nothing is committed before the end, so a window whose list overflows can simply start again.
  void pass_one(LaneDriver::Statistics& statistics) {
    cut_chains(launch());
    for (std::uint64_t round = 0;;) {
      const std::uint32_t stale = gather_flagged(stale_, work_);
      if (stale == 0) break;
      statistics.most_rounds = std::max(statistics.most_rounds, round++);
      run_and_publish(stale);
      if (const std::uint32_t longest = longest_list_.download().front()) {
        ++statistics.overflows;
        make_lists(2 * longest);
        stale_.clear();
        cut_chains(launch());
        round = 0;
      }
    }
    commit_windows(launch());
  }

 private:
  void make_lists(std::uint32_t capacity) {
    capacity_ = capacity;
    lists_ = Buffer<double>();
    lists_ = Buffer<double>(2 * slots_.size() * capacity);
    longest_list_.clear();
  }

  void run_and_publish(std::uint32_t stale) {
    const std::uint32_t most =
        kSegmentsPerMultiprocessor * attribute(cudaDevAttrMultiProcessorCount);
    for (std::uint32_t first = 0; first < stale; first += most) {
      queue_.clear();
      run_segments(launch(first, std::min(most, stale - first)));
    }
    publish_outputs(launch(0, stale));
  }

  [[nodiscard]] LaneLaunch launch(std::uint32_t first = 0, std::uint32_t count = 0) const {
    return {.cards = deck_.cards(),
            .chains = chains_.data(),
            .card_count = deck_.size(),
            .slots = slots_.data(),
            .stale = stale_.data(),
            .work = work_.data() + first,
            .work_count = count,
            .queue = queue_.data(),
            .fresh = lists_.data(),
            .published = lists_.data() + lists_.size() / 2,
            .capacity = capacity_,
            .longest_list = longest_list_.data()};
  }

  const Deck& deck_;
  Buffer<ChainSlots> chains_;
  Buffer<SegmentSlot> slots_;
  Buffer<std::uint8_t> stale_;
  Buffer<std::uint32_t> work_;
  Buffer<double> lists_;
  Buffer<std::uint32_t> queue_{1};
  Buffer<std::uint32_t> longest_list_{1};
  std::uint32_t capacity_ = 0;
};

}  // namespace

void LaneDriver::play(const Deck& deck, const Slice& slice) {
  Windows windows(deck, first_capacity_);
  do {
    windows.pass_one(statistics_);
  } while (!deck.all_done() && !slice.over());
}

}  // namespace eastsim::gpu
