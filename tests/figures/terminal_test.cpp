#include "figures/terminal.hpp"

#include <gtest/gtest.h>

#include "base/text.hpp"

namespace eastsim {
namespace {

TEST(Terminal, ShowsTheDigitsThatAnErrorAllows) {
  const Table table{
      "t",
      {"x", "x_err"},
      {{0.33104, 0.00172}, {10768.2, 213.4}, {1.0768e10, 2.13e8}, {2.5, kNone}, {kNone, kNone}}};
  EXPECT_EQ(readable(table), "x\n0.3310 +- 0.0017\n10768 +- 213\n(1.077 +- 0.021)e10\n2.5\n-\n");
}

TEST(Csv, QuotesTextAndLeavesMissingValuesEmpty) {
  const Table table{"t", {"a", "b", "c"}, {{"say \"x\", y", kNone, 1234567890123.0}}};
  EXPECT_EQ(table.csv(), "a,b,c\n\"say \"\"x\"\", y\",,1234567890123\n");
}

}  // namespace
}  // namespace eastsim
