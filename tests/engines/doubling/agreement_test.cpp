// The doubling engine against exact results, and against the zone engine.
#include <fmt/format.h>

#include "tests/support/physics.hpp"
#include "tests/support/reference.hpp"

namespace eastsim::test {
namespace {

/// Mean first passage times, by subtraction-free elimination.
struct ColdestPassages {
  double eps;
  const char* flip;
  std::array<double, 6> means;  ///< They are for the distances 2, 3, 4, 5, 9 and 10.
};
const std::array<ColdestPassages, 4> kColdestPassages{{
    {1e-6,
     "down",
     {2000001, 1.50000275e12, 4.000001e12, 7.50004238e17, 2.64709345e23, 4.31821936e23}},
    {1e-6,
     "up",
     {1.000002e12, 3.000001e12, 6.0000364e17, 1.29032699e18, 3.99803943e23, 5.93210075e23}},
    {1e-12, "down", {2e12, 1.5e24, 4e24, 7.5e35, 2.64705882e47, 4.31818182e47}},
    {1e-12, "up", {1e24, 3e24, 6e35, 1.29032258e36, 3.99800422e47, 5.9320654e47}},
}};

class DoublingPassages : public testing::TestWithParam<std::size_t> {};

TEST_P(DoublingPassages, TakeTheExactTimesToThreePercent) {
  const ColdestPassages& exact = kColdestPassages[GetParam()];
  const Table passage = table_named(
      analysed(fmt::format("passage --engine doubling --eps {} --flip {} --distances 2..5,9,10 "
                           "--records 30000 --samples 6000 --replicas {}",
                           exact.eps, exact.flip, exact.eps < 1e-6 ? 20 : 12))
          .tables,
      "passage");
  ASSERT_EQ(passage.rows.size(), exact.means.size());
  for (std::size_t row = 0; row < exact.means.size(); ++row) {
    SCOPED_TRACE(passage.number(row, "d"));
    EXPECT_TRUE(close(passage.number(row, "mean"), exact.means[row], 0.03));
    EXPECT_TRUE(agrees(estimate_in(passage, row, "mean"), exact.means[row]));
  }
}

INSTANTIATE_TEST_SUITE_P(Coldest, DoublingPassages,
                         testing::Range(std::size_t{0}, kColdestPassages.size()));

const std::string kDoubled = " --engine doubling --records 8000 --replicas 24";

/// Every row of a column agrees between two analyses.
void expect_same_column(const Analysis& doubled, const Analysis& exact, const std::string& name,
                        const std::string& column, Resolution resolution) {
  const Table& ours = table_named(doubled.tables, name);
  const Table& theirs = table_named(exact.tables, name);
  ASSERT_EQ(ours.rows.size(), theirs.rows.size());
  ASSERT_FALSE(ours.rows.empty());
  for (std::size_t row = 0; row < ours.rows.size(); ++row) {
    EXPECT_TRUE(
        agrees(estimate_in(ours, row, column), estimate_in(theirs, row, column), resolution))
        << column << " in row " << row << " of " << name;
  }
}

TEST(DoublingAndZones, AgreeInEquilibriumButNotIfEpsIsWrongByTwoPercent) {
  const std::string line = "equilibrium --times 1,1e3,1e6,1e8,1e9 --max-distance 200 --eps ";
  const Analysis exact = analysed(line + "0.02 --engine zones --sites 65536 --replicas 96");
  const Analysis doubled = analysed(line + "0.02" + kDoubled);
  for (const char* column : {"C", "P1", "P0"})
    expect_same_column(doubled, exact, "relaxation", column, {.absolute = 0.015});
  expect_same_column(doubled, exact, "relaxation", "density", {.relative = 0.02});
  expect_same_column(doubled, exact, "spatial", "G4", {.absolute = 0.008});
  for (const char* column : {"xi4", "S4_zero"})
    expect_same_column(doubled, exact, "heterogeneity", column,
                       {.relative = 0.25, .absolute = 0.05});

  const Analysis wrong = analysed(line + "0.0204" + kDoubled);
  for (const char* column : {"C", "P1", "P0"}) {
    EXPECT_TRUE(disagrees(estimate_in(table_named(wrong.tables, "relaxation"), 4, column),
                          estimate_in(table_named(exact.tables, "relaxation"), 4, column)))
        << column;
  }
}

TEST(DoublingAndZones, AgreeAfterAQuenchFromAboveAndFromBelow) {
  for (const std::string start : {"1 --sites 65536", "0.005 --sites 262144"}) {
    SCOPED_TRACE(start);
    const std::string line =
        "quench --eps 0.02 --times 3,300,1e5,1e8 --waiting-times 0,10,1e4 "
        "--max-length 12 --eps0 " +
        start;
    const Analysis exact = analysed(line + " --engine zones --replicas 48");
    const Analysis doubled = analysed(line + kDoubled);
    expect_same_column(doubled, exact, "density", "density", {});
    expect_same_column(doubled, exact, "domains", "P", kToAHundredth);
    expect_same_column(doubled, exact, "twotime", "C", {.absolute = 1e-3});
    expect_same_column(doubled, exact, "twotime", "chi", {.absolute = 1e-3});
  }
}

// A down-flip is timed at its first legal ring, and its error has to cover what that leaves out.
TEST(Doubling, TimesPassagesAtAWarmEpsWithinItsErrors) {
  const Table passage = table_named(
      analysed("passage --eps 0.02 --distances 1..10 --samples 4000" + kDoubled).tables, "passage");
  for (const PassageValue& exact : kPassageValues) {
    if (exact.eps != 0.02) continue;
    const Table row = passage.where("flip", exact.flip).where("d", exact.distance);
    const bool is_up = std::string(exact.flip) == "up";
    EXPECT_TRUE(agrees(estimate_in(row, 0, "mean"), exact.mean, {.relative = is_up ? 0.05 : 0.1}))
        << exact.flip << exact.distance;
  }
}

TEST(Doubling, ReachesThePlateausOfTheRecursion) {
  const Analysis quench = analysed(
      "quench --eps 1e-8 --times 1e4,1e12,1e20,1e28,1e36,1e44 --sites 3e4 --max-length 100 "
      "--engine doubling --records 8000 --replicas 12");
  const Table& density = table_named(quench.tables, "density");
  for (const CoarseningValue& exact : kCoarseningValues) {
    if (exact.a != 2 || exact.stage < 1 || exact.stage > 6) continue;
    SCOPED_TRACE(exact.stage);
    const auto row = static_cast<std::size_t>(exact.stage) - 1;
    EXPECT_TRUE(
        agrees(estimate_in(density, row, "mean_length"), exact.mean_length, {.relative = 0.03}));
    const Table share = table_named(quench.tables, "domains")
                            .where("t", density.number(row, "t"))
                            .where("d", exact.length);
    EXPECT_TRUE(agrees(estimate_in(share, 0, "P"), exact.share, {.absolute = 0.015}));
  }
}

}  // namespace
}  // namespace eastsim::test
