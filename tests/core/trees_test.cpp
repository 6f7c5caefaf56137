// The trees and the bit tricks, against plain scans.
#include <gtest/gtest.h>

#include <algorithm>
#include <numeric>
#include <random>
#include <vector>

#include "eastsim/core/engines/lanes/segment_run.hpp"
#include "eastsim/core/engines/tree/spins.hpp"
#include "eastsim/core/engines/tree/superdomains/min_tree.hpp"

namespace eastsim::core {
namespace {

/// What a warp does with ballots, in loops.
struct SerialGroup : SoleThread {
  using Row = std::array<uint32_t, kFanOut>;

  static uint32_t descend(const uint32_t* node, uint32_t shift, uint32_t field, uint32_t& rank) {
    uint32_t slot = kFanOut - 1;
    while ((node[slot] >> shift & field) > rank) --slot;
    rank -= node[slot] >> shift & field;
    return slot;
  }
  static void add_after(uint32_t* node, uint32_t slot, uint32_t amount) {
    while (++slot < kFanOut) node[slot] += amount;
  }
  static uint32_t place_of(uint64_t word, uint32_t rank) {
    for (; rank != 0; --rank) word &= word - 1;
    return lowest_bit(word);
  }
  static uint64_t least_in(const uint64_t* node) { return *std::min_element(node, node + kFanOut); }
  static uint64_t replace_and_least(uint64_t* node, uint32_t slot, uint64_t key) {
    node[slot] = key;
    return least_in(node);
  }
};

class Ring {
 public:
  Ring(uint32_t sites, bool all_up)
      : sites_(sites),
        up_(words_for(sites) + 1),
        folded_(up_.size()),
        flipped_(up_.size()),
        shape_(CountTreeShape::over(words_for(sites))),
        nodes_(shape_.leaves + shape_.lower + shape_.upper),
        spins_(storage(), flipped_.data(), sites, true) {
    for (uint32_t site = 0; site < sites; ++site) {
      const uint64_t spin = all_up || site == 0 || random_() % 3 == 0 ? 1 : 0;
      up_[site / 64] |= spin << site % 64;
      flipped_[site / 64] |= uint64_t{1} << site % 64;
    }
    spins_.recount();
  }

  /// Checks a class against a scan, and then performs some of its events.
  template <EventClass Kind>
  void check_and_stir() {
    const std::vector<uint32_t> members = scan(Kind);
    ASSERT_EQ(member<Kind>(spins_.totals()), members.size());
    for (uint32_t rank = 0; rank < members.size(); rank += 1 + members.size() / 3000) {
      ASSERT_EQ(spins_.find<Kind>(rank), members[rank]);
    }
    for (uint32_t event = 0; event <= std::min(sites_ / 8, 20'000U); ++event) {
      const uint32_t count = member<Kind>(spins_.totals());
      if (count == 0) return;
      const uint32_t rank = event == 0 ? count - 1 : random_() % count;
      spins_.perform(spins_.find<Kind>(rank), kMayFold | random_() % 4);
    }
  }

 private:
  TreeStorage storage() {
    uint32_t* lower = nodes_.data() + shape_.leaves;
    return {up_.data(),
            folded_.data(),
            {nodes_.data(), shape_.lower != 0 ? lower : nullptr,
             shape_.upper != 0 ? lower + shape_.lower : nullptr}};
  }

  [[nodiscard]] std::vector<uint32_t> scan(EventClass kind) const {
    std::vector<uint32_t> members;
    for (uint32_t site = 0; site < sites_; ++site) {
      if (bit_at(up_.data(), (site + sites_ - 1) % sites_) == 0) continue;
      const EventClass own = bit_at(folded_.data(), site) != 0 ? EventClass::folded
                             : bit_at(up_.data(), site) != 0   ? EventClass::down
                                                               : EventClass::up;
      if (own == kind) members.push_back(site);
    }
    return members;
  }

  uint32_t sites_;
  std::mt19937 random_;
  std::vector<uint64_t> up_, folded_, flipped_;
  CountTreeShape shape_;
  std::vector<uint32_t> nodes_;
  TreeSpins<SerialGroup> spins_;
};

TEST(CountTree, FindsWhatAScanFindsOnBothSidesOfEveryLevel) {
  for (const uint32_t sites :
       {2U, 3U, 63U, 64U, 65U, 2048U, 2049U, 65536U, 65537U, 1U << 21, (1U << 21) + 1}) {
    for (const bool all_up : {false, true}) {
      SCOPED_TRACE(sites);
      Ring ring(sites, all_up);
      for (int round = 0; round < (sites < 100 ? 200 : 2); ++round) {
        ring.check_and_stir<EventClass::down>();
        ring.check_and_stir<EventClass::folded>();
        ring.check_and_stir<EventClass::up>();
      }
    }
  }
}

TEST(MinTree, GivesLengthsInOrderWithTiesByIndex) {
  for (const uint32_t size : {8U, 32U, 33U, 1024U, 1025U, 32768U, 32769U}) {
    std::mt19937 random(size);
    std::vector<uint64_t> lengths(size);
    for (uint64_t& length : lengths) length = 1 + random() % (size / 2);
    std::vector<uint32_t> order(size);
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {}, [&](uint32_t i) { return lengths[i]; });

    const MinTreeShape shape = MinTreeShape::over(size);
    std::vector<uint64_t> leaves(shape.leaves);
    std::vector<uint64_t> lower(shape.lower);
    std::vector<uint64_t> upper(shape.upper);
    MinTree<SerialGroup> tree({leaves.data(), lower.data(), upper.data()}, size,
                              [&](uint32_t i) { return key_of(lengths[i], i); });
    for (const uint32_t expected : order) {
      ASSERT_EQ(index_of(tree.least()), expected) << size;
      tree.set(expected, kNoKey);
      tree.mend(expected / kFanOut);
    }
    EXPECT_EQ(tree.least(), kNoKey);
  }
}

TEST(Bits, SplitSeparatesEvenSitesFromOdd) {
  for (uint32_t site = 0; site < 64; ++site) {
    const SplitSites<uint32_t> halves = split(uint64_t{1} << site);
    EXPECT_EQ(site % 2 == 0 ? halves.even : halves.odd, 1U << site / 2);
    EXPECT_EQ(joined(halves), uint64_t{1} << site);
  }
}

TEST(Bits, NthBitCountsFromTheLowEnd) {
  std::mt19937 random;
  for (int trial = 0; trial < 1000; ++trial) {
    const uint32_t word = trial == 0 ? ~0U : random();
    uint32_t rest = word;
    for (uint32_t rank = 0; rank <= 32; ++rank, rest &= rest - 1) {
      ASSERT_EQ(nth_bit(word, rank), rest & (0 - rest));
    }
  }
}

TEST(Cuts, CoverTheRingOnceWithSegmentsThatFitALane) {
  std::mt19937_64 random;
  for (const uint32_t longest : {2U, 3U, 4U, 64U}) {
    for (uint32_t sites = 2; sites < 400; ++sites) {
      SpinJob job{};
      job.lattice = {sites, true};
      job.segment_sites = longest;
      std::vector<uint64_t> up(job.words() + 1);
      for (uint32_t site = 0; site < sites; ++site) {
        if (random() % 8 == 0) up[site / 64] |= uint64_t{1} << site % 64;
      }
      std::vector<int> covered(sites);
      uint32_t segments = 0;
      Cuts(job, up.data()).walk(0, job.sites(), [&](uint32_t first, uint32_t length) {
        EXPECT_TRUE(length >= 1 && length <= longest);
        for (uint32_t k = 0; k < length; ++k) ++covered[(first + k) % sites];
        ++segments;
      });
      ASSERT_EQ(covered, std::vector<int>(sites, 1));
      ASSERT_LE(segments, most_segments(job));
    }
  }
}

}  // namespace
}  // namespace eastsim::core
