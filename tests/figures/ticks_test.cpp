#include "figures/ticks.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <set>

namespace eastsim::plot {
namespace {

TEST(Ticks, EveryShortLogarithmicAxisHasAFewDifferentNumbers) {
  for (const double low : {3.3e-9, 9.7e-4, 0.11, 0.9, 1.0, 61.0, 1.9e4, 7e20}) {
    for (const double ratio : {1.00001, 1.01, 1.3, 2.0, 4.5, 9.9, 33.0, 300.0}) {
      const Axis axis{"", true, low, low * ratio};
      std::set<std::string> texts;
      for (const Tick& tick : log_axis_numbers(axis)) {
        EXPECT_TRUE(axis.holds(tick.place));
        texts.insert(tick.text);
      }
      EXPECT_GE(texts.size(), 3U) << low << " by " << ratio;
      EXPECT_LE(texts.size(), 8U) << low << " by " << ratio;
    }
  }
}

TEST(Ticks, AnAxisNearTheLargestDoubleGetsRoundDecades) {
  const std::vector<Tick> ticks = log_axis_numbers({"", true, 2e-13, 2e301});
  ASSERT_EQ(ticks.size(), 7U);
  EXPECT_EQ(ticks[1].place, 1e50);
  EXPECT_EQ(ticks.back().text, "10^{300}");
}

TEST(Ticks, LongNumbersStandFarApart) {
  EXPECT_EQ(step_of_numbers({"", false, 0, 1950}), 500);
  EXPECT_EQ(step_of_numbers({"", false, 0, 65536}), 20000);
  EXPECT_EQ(step_of_numbers({"", false, 0, 900}), 200);
  EXPECT_EQ(step_of_numbers({"", false, 0.01, 0.21}), 0.05);
}

TEST(Ticks, SayWhereTheyAre) {
  const std::vector<Tick> ticks = log_axis_numbers({"", true, 9e4, 6e5});
  ASSERT_EQ(ticks.size(), 3U);
  EXPECT_EQ(ticks[0].text, "10^{5}");
  EXPECT_EQ(ticks[1].text, "2×10^{5}");
  EXPECT_EQ(ticks[1].place, 2e5);
}

}  // namespace
}  // namespace eastsim::plot
