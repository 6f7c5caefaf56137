// The run-time check's choice of work, and its cost, on a clock that is made up.
#include "engines/audit.hpp"

#include <gtest/gtest.h>

#include <set>

#include "engines/registry.hpp"

namespace eastsim::test {
namespace {

/// A launch takes 50 ms, and an item's events take the CPU 50 ns each.
class Audited : public testing::Test {
 protected:
  void launch(const Placement& placement, const std::function<double(std::uint32_t)>& events_of) {
    const auto take_snapshot = [&](std::uint32_t item) {
      EXPECT_LT(item, placement.items);
      now_ += 3e-5;
      const double events = events_of(item);
      return AuditSample{[this, item, events] {
                           return static_cast<std::uint64_t>(events) +
                                  (item == wrong_ ? miscount_ : 0);
                         },
                         [this, item, events](Driver&) {
                           now_ += 3e-5 + 50e-9 * events;
                           checked_.insert(item);
                           return item != wrong_;
                         },
                         most_events_};
    };
    audit_.launch_audited(placement, take_snapshot, [&] {
      now_ += 0.05;
      in_launches_ += 0.05;
    });
  }

  double now_ = 0;
  double in_launches_ = 0;
  std::set<std::uint32_t> checked_;
  std::uint32_t wrong_ = ~0U;
  std::uint64_t miscount_ = 0;  ///< The events that the wrong item claims beyond its real ones.
  std::uint64_t most_events_ = UINT64_MAX;
  std::unique_ptr<Driver> cpu_ = any_engine_driver();
  Audit audit_{*cpu_, Audit::kUsualShare, [this] { return now_; }};
};

class AuditedAtCost : public Audited, public testing::WithParamInterface<double> {};

// The items range from a short launch to the window of one chain that takes the CPU 100 times as
// long as the GPU.
TEST_P(AuditedAtCost, TakesUnderTwoPercentAtEveryMomentAndStillChecks) {
  for (int i = 0; i < 40'000; ++i) {
    launch({1728, 216, 8},
           [](std::uint32_t item) { return GetParam() * (item % 5 == 0 ? 1 : 0.1); });
    // With the second in which a GPU starts.
    ASSERT_LT(now_ - in_launches_, 0.02 * (1 + now_)) << i;
  }
  EXPECT_GE(checked_.size(), 8U);
  EXPECT_GT(now_ - in_launches_, 0.005 * now_);
}

INSTANTIATE_TEST_SUITE_P(Events, AuditedAtCost, testing::Values(2e3, 5e4, 4e6, 1e8));

TEST_F(Audited, ComesToEveryWarpOfABlockEveryBlockAndTheQueue) {
  constexpr std::uint32_t kBlocks = 12;
  constexpr std::uint32_t kWarps = kBlocks * 4;
  std::set<std::uint32_t> warps;
  std::set<std::uint32_t> blocks;
  while (checked_.size() < kWarps) {
    launch({2 * kWarps + 7, kBlocks, 4}, [](std::uint32_t) { return 2000; });
  }
  for (const std::uint32_t item : checked_) {
    warps.insert(item % kWarps / kBlocks);
    blocks.insert(item % kBlocks);
  }
  EXPECT_EQ(warps.size(), 4U);
  EXPECT_EQ(blocks.size(), kBlocks);
  EXPECT_LT(*checked_.begin(), kWarps);
  EXPECT_GT(*checked_.rbegin(), kWarps);
}

// By its count, the item would take the CPU centuries to check.
TEST_F(Audited, AWrongEventCounterFailsTheGpuAtOnce) {
  wrong_ = 0;
  miscount_ = std::uint64_t{1} << 60;
  most_events_ = 4096;
  EXPECT_THROW(launch({8, 1, 8}, [](std::uint32_t) { return 2000; }), WrongResults);
}

TEST_F(Audited, ARightCountBeyondTheExpectedIsCheckedOutOfTurnOnlyOnce) {
  most_events_ = 4096;
  for (int i = 0; i < 20; ++i) launch({8, 1, 8}, [](std::uint32_t) { return 2e7; });
  EXPECT_EQ(checked_.size(), 1U);
}

TEST_F(Audited, ADearItemDoesNotEscape) {
  wrong_ = 5;
  const auto go_on = [&] {
    for (int i = 0; i < 1000; ++i)
      launch({8, 1, 8}, [](std::uint32_t item) { return item == 5 ? 1e6 : 10; });
  };
  EXPECT_THROW(go_on(), WrongResults);
}

}  // namespace
}  // namespace eastsim::test
