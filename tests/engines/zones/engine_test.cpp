// The zone engine where the other engines cannot follow, and beside them where they can.
#include <fmt/format.h>

#include <cmath>

#include "engines/zones/driver.hpp"
#include "tests/support/physics.hpp"
#include "tests/support/reference.hpp"

namespace eastsim::test {
namespace {

TEST(Zones, MatchEveryColdPassageTime) {
  for (const PassageValue& value : kPassageValues) {
    if (value.eps > 0.02) continue;
    // With 16 states, the deepest would take a minute a sample.
    for (const int states : value.eps == 0.02 ? std::vector{16, 256} : std::vector{128}) {
      const std::string line = fmt::format(
          "passage --eps {} --distances {} --flip {} --replicas 1e4 --engine zones --zone-states "
          "{}",
          value.eps, value.distance, value.flip, states);
      EXPECT_TRUE(agrees(estimate_in(analysed(line).tables[0], 0, "mean"), value.mean)) << line;
    }
  }
}

TEST(Zones, MatchADeepPassageTimeWithTheSmallestBasin) {
  const Table table =
      analysed("passage --eps 0.001 --distances 12 --replicas 1e4 --engine zones --zone-states 16")
          .tables[0];
  EXPECT_TRUE(agrees(estimate_in(table, 0, "mean"), 935263193124.4));
  EXPECT_TRUE(agrees(estimate_in(table, 1, "mean"), 1325252792358));
}

// Runs in the cold take basins of this size, which are too large for the direct solution of
// tables_test.cpp. The times are from the master equation.
TEST(Zones, MatchDeepPassageTimesWith512StatesToBetterThanTwoPercent) {
  const Table table =
      analysed("passage --eps 0.001 --distances 12 --replicas 1e5 --engine zones --zone-states 512")
          .tables[0];
  for (const auto& [row, exact] : {std::pair{0, 935263193124.4}, {1, 1325252792358}}) {
    const stats::Estimate mean = estimate_in(table, row, "mean");
    EXPECT_TRUE(agrees(mean, exact, {.relative = 0.02})) << row;
  }
}

// Nearly every start has one up-spin, which then moves round the ring by killing itself.
TEST(Zones, MatchTheMasterEquationWithASingleAnchor) {
  const Table exact = exact_table("ring --eps 0.05 --eps0 1e-6 --sites 6 --times 30,1e4,1e5");
  for (const std::string states : {"16", "64"}) {
    const Table table = analysed(
                            "equilibrium --eps 0.05 --sites 6 --times 30,1e4,1e5 --replicas 1e5 "
                            "--engine zones --zone-states " +
                                states,
                            [](eastsim::Setup& setup) { setup.start_density = 1e-6; })
                            .tables[0];
    for (std::size_t row = 0; row < 3; ++row) {
      for (const char* column : {"density", "P0"}) {
        EXPECT_TRUE(
            agrees(estimate_in(table, row, column), exact.number(row, column), kToAHundredth))
            << column << row;
      }
      if (row == 0) continue;
      EXPECT_TRUE(agrees(estimate_in(table, row, "C"), exact.number(row, "C"))) << row;
      EXPECT_TRUE(agrees(estimate_in(table, row, "P1"), exact.number(row, "P1"), kToAHundredth))
          << row;
    }
  }
}

TEST(Zones, AgreeWithTheLanesOnALongRingSharplyEnoughToSeeTwoPercent) {
  const std::string line =
      "equilibrium --eps 0.07 --sites 8192 --times 30,3000,1e5 --replicas 1500 --engine ";
  const Table lanes = analysed(line + "lanes").tables[0];
  const Table zones = analysed(line + "zones --zone-states 128").tables[0];
  for (std::size_t row = 0; row < 3; ++row) {
    for (const char* column : {"density", "C", "P1", "P0"}) {
      EXPECT_TRUE(agrees(estimate_in(zones, row, column), estimate_in(lanes, row, column)))
          << column << row;
    }
    // A variance gets only one value from each replica.
    EXPECT_TRUE(agrees(estimate_in(zones, row, "chi4"), estimate_in(lanes, row, "chi4"),
                       {.relative = 0.25}))
        << row;
  }
  const Tweak wrong = [](eastsim::Setup& setup) { setup.eps *= 1.02; };
  EXPECT_TRUE(disagrees(
      estimate_in(analysed(line + "zones --zone-states 128 --replicas 600", wrong).tables[0], 2,
                  "P1"),
      estimate_in(lanes, 2, "P1")));
}

TEST(Zones, AgreeWithTheLanesOnDomainsAndAgeing) {
  const std::string line =
      "quench --eps 0.03 --sites 8192 --times 20,1e5 --waiting-times 20 --max-length 12 --replicas "
      "200 --engine ";
  const std::vector<Table> lanes = analysed(line + "lanes").tables;
  const std::vector<Table> zones = analysed(line + "zones").tables;
  for (const auto& [table, column] : {std::pair{1, "P"}, {2, "C"}}) {
    for (std::size_t row = 0; row < lanes[table].rows.size(); ++row) {
      EXPECT_TRUE(agrees(estimate_in(zones[table], row, column),
                         estimate_in(lanes[table], row, column), {.absolute = 0.005}))
          << column << row;
    }
  }
}

// Half-way between stages, corrections to the limit eps -> 0 are of order sqrt(eps).
TEST(Zones, KeepTimeOutToTheFourthPlateauAtTheLowestEps) {
  const Table density = analysed(
                            "quench --eps 1e-6 --sites 2^18 --times 1e21,1e24 --replicas 8 "
                            "--engine zones --zone-states 128")
                            .tables[0];
  const stats::Estimate length = estimate_in(density, 0, "mean_length");
  EXPECT_TRUE(agrees(length, 15.1538426098, {.bias = 0.02}));
  EXPECT_GT(density.number(1, "mean_length"), length.value + 1);
}

TEST(ZoneStack, ItsSizeChangesNothing) {
  const std::vector<Point> points =
      points_for("quench --eps 0.2 --eps0 50 --sites 900 --times 3,300 --engine zones");
  std::vector<Replica> expected = started(points, 5);
  std::vector<Replica> found = expected;
  finish(*engine_named("zones").on_cpu(), expected);
  cpu::ZoneDriver cramped(4);
  finish(cramped, found);
  EXPECT_TRUE(same_states(expected, found));
}

}  // namespace
}  // namespace eastsim::test
