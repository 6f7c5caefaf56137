#include "base/row.hpp"

#include <gtest/gtest.h>

namespace eastsim::test {
namespace {

TEST(NamedRows, AreFilledByNameInAnyOrder) {
  Table table{"t", {"eps", "P", "flip", "unused", "P_err"}};
  add_row(table, {{"flip", "up"}, {"P", stats::Estimate{0.5, 0.25}}, {"eps", 3}});
  EXPECT_EQ(table.csv(), "eps,P,flip,unused,P_err\n3,0.5,up,,0.25\n");
  EXPECT_EQ(with_columns(table, {"P_err", "new", "eps"}).csv(), "P_err,new,eps\n0.25,,3\n");
}

TEST(NamedRows, RefuseAColumnThatTheTableLacks) {
  Table table{"t", {"eps", "P"}};
  EXPECT_THROW(add_row(table, {{"epsilon", 1}}), std::out_of_range);
  EXPECT_THROW(add_row(table, {{"P", stats::Estimate{1, 1}}}), std::out_of_range);
  EXPECT_TRUE(table.rows.empty());
}

}  // namespace
}  // namespace eastsim::test
