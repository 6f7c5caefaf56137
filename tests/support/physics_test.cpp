// The statistical comparisons that the other tests rely on.
#include "tests/support/physics.hpp"

namespace eastsim::test {
namespace {

TEST(Agreement, NeedsANearValueAndASmallError) {
  EXPECT_TRUE(agrees({1.04, 0.01}, 1));
  EXPECT_FALSE(agrees({1.05, 0.01}, 1));
  EXPECT_FALSE(agrees({1, 0.02}, 1));
  EXPECT_FALSE(agrees({1, 0.001}, {1, 0.02}));
  EXPECT_TRUE(agrees({1, 0.02}, 1, {.relative = 0.1}));
  EXPECT_FALSE(agrees({0, 0.002}, 0));
  EXPECT_TRUE(agrees({0, 0.002}, 0, kToAHundredth));
  EXPECT_TRUE(agrees({1.05, 0.01}, 1, {.bias = 0.01}));
  EXPECT_FALSE(agrees({1, 0.02}, 1, {.bias = 1}));
}

TEST(Agreement, AWideErrorOrAMissingValueShowsNoDifferenceEither) {
  EXPECT_TRUE(disagrees({1.05, 0.01}, 1));
  EXPECT_FALSE(disagrees({1.05, 0.02}, 1));
  for (const stats::Estimate missing : {stats::Estimate{kNone, 0.01}, {1, kNone}, {1, HUGE_VAL}}) {
    EXPECT_FALSE(agrees(missing, 1));
    EXPECT_FALSE(disagrees(missing, 2));
  }
}

}  // namespace
}  // namespace eastsim::test
