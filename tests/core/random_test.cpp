#include "eastsim/core/base/random.hpp"

#include <gtest/gtest.h>

#include <array>
#include <cmath>
#include <set>

#include "eastsim/core/base/replica.hpp"
#include "eastsim/core/base/variates.hpp"
#include "eastsim/core/model/rates.hpp"

namespace eastsim::core {
namespace {

using Block = std::array<uint32_t, 4>;

Block block_at(uint64_t key, uint64_t block, uint64_t subsequence) {
  const RandomBlock x = philox({key}, {block, subsequence});
  return {x.a, x.b, x.c, x.d};
}

// The known answers that Salmon, Moraes, Dror and Shaw publish for Philox4x32-10.
TEST(Philox, GivesThePublishedAnswers) {
  EXPECT_EQ(block_at(0, 0, 0), (Block{0x6627e8d5, 0xe169c58d, 0xbc57ac4c, 0x9b00dbd8}));
  EXPECT_EQ(block_at(~0ULL, ~0ULL, ~0ULL), (Block{0x408f276d, 0x41c83b0e, 0xa20bc7c6, 0x6d5451fd}));
  EXPECT_EQ(block_at(0x299f31d0a4093822, 0x85a308d3243f6a88, 0x0370734413198a2e),
            (Block{0xd16cfe09, 0x94fdcceb, 0x5001e420, 0x24126ea1}));
}

TEST(Philox, KeysDependOnSeedValueAndLabel) {
  const std::set<uint64_t> keys{point_key(1, 0.1, 0).value, point_key(2, 0.1, 0).value,
                                point_key(1, std::nextafter(0.1, 1.0), 0).value,
                                point_key(1, 0.1, 1).value,
                                point_key(1 + (1ULL << 63), 0.1, 0).value};
  EXPECT_EQ(keys.size(), 5U);
}

// WorkOutcome by hand from the definition: rotl(s0 + s3, 7) + s0, then the linear step.
TEST(Xoshiro, FollowsItsDefinition) {
  Xoshiro<uint32_t> generator{1, 2, 3, 4};
  EXPECT_EQ(generator.next(), 641U);
  EXPECT_EQ((Block{generator.a, generator.b, generator.c, generator.d}),
            (Block{7, 0, 1026, 12288}));
  EXPECT_EQ(generator.next(), 1573767U);
}

TEST(Variates, ExponentialIsTheLogarithm) {
  for (uint64_t word = 2; word < 0xF0000000; word += 2 * (1 + word / 20'000)) {
    const double exact = -std::log1p(-static_cast<double>(word) * 0x1p-32);
    ASSERT_NEAR(exponential(static_cast<uint32_t>(word)), exact, 1e-6 * exact) << word;
  }
}

TEST(Variates, ExponentialHasMeanOne) {
  double sum = 0;
  for (uint32_t k = 0; k < 1U << 24; ++k) sum += exponential(k << 8 | (k * 0x9E3779B9U) >> 24);
  EXPECT_NEAR(sum * 0x1p-24, 1, 2e-6);
}

TEST(Variates, KeepToTheirEndPoints) {
  EXPECT_EQ(uniform(0U, 0U), 0);
  EXPECT_LT(uniform(~0U, ~0U), 1);
  EXPECT_NEAR(uniform(0U, 2U), 0x1p-62, 0x1p-80);
  EXPECT_NEAR(exponential(0U), 0, 1e-12);
  EXPECT_NEAR(exponential(~0U), 24 * std::log(2.0), 1e-5);
}

// While its right neighbour stays down, a site between an up-spin and a down-spin goes up at rate
// eps and down at rate 1, and leaks at rate eps while up. (1 - p, p) must only decay under that.
TEST(Rates, FoldedStateIsQuasiStationary) {
  for (const double eps : {1e-6, 0.02, 0.3, 0.5}) {
    const double p = folded_up_chance(eps);
    EXPECT_NEAR(eps * (1 - p) - (1 + eps) * p, -eps * p * p, 1e-15 * eps);
  }
}

TEST(Rates, TwoCoinsFromOneWordAreIndependent) {
  const Rates rates = make_rates(0.3, true);
  std::array<double, 4> shares{};
  for (uint32_t k = 0; k < 1U << 20; ++k) {
    shares[(rates.reveals_up(k << 12) ? 1 : 0) + (rates.stays_up(k << 12) ? 2 : 0)] += 0x1p-20;
  }
  const double p = folded_up_chance(0.3);
  EXPECT_NEAR(shares[1], p * (1 - p), 0x1p-19);
  EXPECT_NEAR(shares[2], p * (1 - p), 0x1p-19);
  EXPECT_NEAR(shares[3], p * p, 0x1p-19);
}

TEST(Clock, CountsTinyStepsAtLateTimes) {
  Progress progress{};
  progress.advance(1e16 - 200);
  for (int step = 0; step < 1'000'000; ++step) progress.advance(1e-4);
  EXPECT_NEAR(progress.until(1e16), 100, 1e-6);
}

}  // namespace
}  // namespace eastsim::core
