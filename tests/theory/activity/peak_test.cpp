#include "theory/activity/peak.hpp"

#include <fmt/format.h>

#include "tests/support/physics.hpp"

namespace eastsim::test {
namespace {

/// Levels with slopes -10 and -2 that would cross at `place`, and stay `gap` apart.
activity::Solution two_levels(double s, double place, double gap) {
  const double half = 4 * (s - place);
  const double root = std::hypot(half, gap / 2);
  return {-6 * s + root, 6 - 4 * half / root, 4 * gap * gap / (root * root * root)};
}

TEST(Peak, OfTwoLevelsIsFoundHoweverNarrow) {
  for (const double place : {0.3, 1e-4, -0.01}) {
    for (const double width : {1.0, 1e-2, 1e-6}) {
      if (place < 0 && width < 1) continue;
      const double gap = 8 * width * std::abs(place);
      const activity::Peak peak =
          activity::find_peak([&](double s) { return two_levels(s, place, gap); });
      EXPECT_NEAR(peak.s, place, 1e-4 * gap / 8) << place << ' ' << width;
      EXPECT_TRUE(close(peak.variance, 32 / gap, 1e-6)) << place << ' ' << width;
    }
  }
}

// The activity of the background falls as exp(-s), and more than that of the peak.
TEST(Peak, IsFoundOnASteepBackground) {
  const activity::Peak peak = activity::find_peak([](double s) {
    const activity::Solution pair = two_levels(s, 0.6, 0.4);
    return activity::Solution{pair.theta + 200 * std::exp(-s), pair.flips + 200 * std::exp(-s),
                              pair.variance + 200 * std::exp(-s)};
  });
  // The top of 80 (1 + 400 (s - 0.6)^2)^(-3/2) + 200 exp(-s).
  EXPECT_NEAR(peak.s, 0.598855, 1e-4);
}

TEST(Peak, IsEmptyWhereThereIsNone) {
  const activity::Peak peak = activity::find_peak([](double s) {
    return activity::Solution{std::expm1(-s), std::exp(-s), std::exp(-s)};
  });
  EXPECT_EQ(peak.shortfall, activity::Shortfall::no_peak);
  EXPECT_TRUE(std::isnan(peak.s));
}

TEST(Transition, IsTheSameByBothMethods) {
  const std::string flags = "activity --eps 0.25,1,10 --sites 13 --transition --method ";
  const Table exact = exact_table(flags + "exact");
  const Table dmrg = exact_table(flags + "dmrg");
  for (std::size_t row = 0; row < 3; ++row) {
    EXPECT_TRUE(close(dmrg.number(row, "s_c"), exact.number(row, "s_c"), 1e-3));
    EXPECT_TRUE(
        close(dmrg.number(row, "susceptibility"), exact.number(row, "susceptibility"), 1e-3));
  }
}

// The peak of 50 sites is 1e-3 of s_c wide. The activity falls by about 0.4 across it.
TEST(Transition, ItsSusceptibilityIsTheSteepestSlopeOfTheActivity) {
  for (const std::string system : {"--eps 1 --sites 10 --boundary ring", "--eps 1 --sites 50"}) {
    const Table peak = exact_table("activity --transition " + system);
    const double s = peak.number(0, "s_c");
    const double height = peak.number(0, "susceptibility");
    const double step = 0.004 / height;
    const Table near = exact_table(fmt::format("activity {} --tolerance 1e-11 --bias {},{},{}",
                                               system, s - step, s, s + step));
    const double slope = (near.number(0, "activity") - near.number(2, "activity")) /
                         (near.number(2, "s") - near.number(0, "s"));
    EXPECT_TRUE(close(slope, height, 1e-3)) << system;
    EXPECT_TRUE(close(near.number(1, "susceptibility"), height, 1e-3)) << system;
    EXPECT_TRUE(close(near.number(0, "susceptibility"), near.number(2, "susceptibility"), 1e-3))
        << system;
  }
}

TEST(Transition, OfALongChainLiesBetweenItsPhasesThoughItsPeakIsTooNarrowToResolve) {
  std::vector<std::string> warnings;
  RunOptions options;
  options.on_warning = [&](const std::string& text) { warnings.push_back(text); };
  const Result result =
      exact_result("activity", {{{"eps", {1}}, {"sites", {180}}, {"transition", {1}}}}, options);
  EXPECT_EQ(result.unresolved, 1U);
  ASSERT_EQ(warnings.size(), 1U);
  EXPECT_NE(warnings[0].find("double precision"), std::string::npos) << warnings[0];
  EXPECT_TRUE(std::isnan(result.tables[0].number(0, "susceptibility")));
  const double s = result.tables[0].number(0, "s_c");
  const Table sides = exact_table(
      fmt::format("activity --eps 1 --sites 180 --bias {},{}", s * 0.99999, s * 1.00001));
  EXPECT_GT(sides.number(0, "activity"), 0.49);
  EXPECT_LT(sides.number(1, "activity"), 0.06);
}

}  // namespace
}  // namespace eastsim::test
