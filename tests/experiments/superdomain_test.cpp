#include <fmt/format.h>

#include <cmath>
#include <numbers>

#include "experiments/comparison/comparison.hpp"
#include "tests/support/physics.hpp"
#include "tests/support/reference.hpp"

namespace eastsim::test {
namespace {

TEST(Superdomains, MatchTheReference) {
  const std::string line = "superdomain --dr 0.5,1,2,3,4 --replicas 64";
  const Table with = analysed(line + " --ratio 1,1.05").tables[0];
  const Table without = analysed(line + " --no-regeneration").tables[0];
  for (const SuperdomainValue& value : kSuperdomainValues) {
    SCOPED_TRACE(fmt::format("ratio {} at {}", value.ratio, value.reach));
    const Table row =
        (value.regeneration ? with : without).where("ratio", value.ratio).where("dr", value.reach);
    EXPECT_TRUE(agrees(estimate_in(row, 0, "P1"), value.persistent_up));
    EXPECT_TRUE(agrees(estimate_in(row, 0, "P0"), value.persistent_down));
    EXPECT_TRUE(agrees(estimate_in(row, 0, "mean_length"), value.mean_length));
    EXPECT_TRUE(agrees(estimate_in(row, 0, "P0"), estimate_in(row, 0, "P1")));
    if (value.ratio != 1) continue;
    // What fails without regeneration is the mean length, and not P0 = P1.
    const stats::Estimate length = estimate_in(row, 0, "mean_length");
    EXPECT_TRUE(value.regeneration ? agrees(length, 1 + value.reach)
                                   : disagrees(length, 1 + value.reach));
    EXPECT_TRUE(std::isnan(row.number(0, "response")));
  }
}

TEST(Superdomains, LengthsAreExponentialBeyondTheZone) {
  const Table lengths = analysed("superdomain --dr 0.5,3 --replicas 100").tables.at(1);
  ASSERT_EQ(lengths.rows.size(), 128U);
  for (std::size_t row = 0; row < lengths.rows.size(); row += 3) {
    const double beyond = lengths.number(row, "length") - lengths.number(row, "dr");
    const double half = lengths.number(row, "width") / 2;
    const double expected = std::exp(-beyond) * std::sinh(half) / half;
    EXPECT_GT(beyond, 0);
    EXPECT_TRUE(agrees(estimate_in(lengths, row, "P"), expected, kToAHundredth)) << row;
    EXPECT_TRUE(close(lengths.number(row, "P_theory"), expected, 1e-9));
  }
}

TEST(Superdomains, ResponsesBracketThePersistence) {
  const Table table = analysed("superdomain --ratio 0.95,1.05 --dr 1 --replicas 700").tables[0];
  const double persistence = kSuperdomainValues[1].persistent_up.value;
  const stats::Estimate below = estimate_in(table, 0, "response");
  const stats::Estimate above = estimate_in(table, 1, "response");
  EXPECT_GT(below.value - kSigmas * below.error, persistence);
  EXPECT_LT(above.value + kSigmas * above.error, persistence);
  EXPECT_TRUE(agrees(above, kSuperdomainValues[6].persistent_up));
}

TEST(Superdomains, NonlinearResponseIsThePersistenceAtTheSameRatio) {
  const Table table = analysed("superdomain --ratio 3 --dr 0.5,1.5 --replicas 64").tables[0];
  for (const std::size_t row : {0, 1}) {
    EXPECT_TRUE(agrees(estimate_in(table, row, "response"), estimate_in(table, row, "P1")));
  }
}

// Regeneration and the start each leave corrections of the order of d_r or 1 / (ratio d_r).
TEST(Superdomains, ADeepQuenchApproachesThePasteAllModel) {
  constexpr double kReach = 0.02;
  const Analysis deep = analysed("superdomain --ratio 1000 --dr 0.02 --size 1e6 --replicas 32");
  EXPECT_TRUE(close(deep.tables[0].number(0, "mean_length") / kReach,
                    std::exp(std::numbers::egamma), kReach));
  const Table& lengths = deep.tables.at(1);
  int compared = 0;
  for (std::size_t row = 0; row < lengths.rows.size(); ++row) {
    const double x = lengths.number(row, "length") / kReach;
    if (x > 2.6) break;
    const double expected = (x < 2 ? 1 : 1 - std::log(x - 1)) / x;
    const stats::Estimate density = estimate_in(lengths, row, "P");
    EXPECT_TRUE(agrees({kReach * density.value, kReach * density.error}, expected,
                       {.absolute = kReach, .bias = kReach}))
        << x;
    ++compared;
  }
  EXPECT_GT(compared, 10);
}

TEST(Superdomains, TheExampleCascadeKeepsToTheRule) {
  const Table cascade = analysed("superdomain --size 1e4 --dr 2 --replicas 1").tables.at(2);
  ASSERT_EQ(cascade.rows.size(), 3U);
  const double reach = cascade.number(0, "dr");
  EXPECT_EQ(cascade.number(0, "length1"), reach);
  EXPECT_GT(cascade.number(1, "length1"), reach);
  EXPECT_LE(cascade.number(1, "length2"), reach);
  EXPECT_GT(cascade.number(2, "length2"), reach);
  EXPECT_GT(cascade.number(2, "length3"), reach);
}

TEST(Superdomains, ARingThatRunsOutGivesEmptyRowsAndAWarning) {
  const Analysis tiny = analysed("superdomain --size 8 --dr 0,1 --replicas 2000");
  EXPECT_EQ(tiny.tables[0].number(0, "P1"), 1);
  EXPECT_TRUE(std::isnan(tiny.tables[0].number(1, "P1")));
  ASSERT_EQ(tiny.warnings.size(), 1U);
  EXPECT_NE(tiny.warnings[0].find("too few"), std::string::npos);
}

// With P1 = exp(-d_r) and passage times of 10 d or 20 d, every prediction has a closed form.
TEST(Comparison, CarriesSuperdomainPersistenceOverToPassageTimes) {
  const Table relaxation{"relaxation",
                         {"eps", "t", "P1", "P1_err", "C", "C_err"},
                         {{0.1, 40.0, 0.5, 0.01, 0.4, 0.01}, {0.1, 1e6, 0.0, 0.0, 0.0, 0.0}}};
  Table superdomain{"superdomain",
                    {"ratio", "dr", "P1"},
                    {{1.0, 0.5, std::exp(-0.5)}, {1.0, 1.0, std::exp(-1.0)}}};
  Table passage{"passage", {"eps", "flip", "d", "d_scaled", "mean", "mean_log"}};
  for (const auto& [flip, pace] : {std::pair{"down", 10.0}, {"up", 20.0}}) {
    for (const double d : {1, 2, 4, 8}) {
      passage.rows.push_back({0.1, flip, d, 0.1 * d, pace * d, std::log(pace * d / 2)});
    }
  }
  for (const auto& [table, column] :
       {std::pair{&superdomain, "P1_err"}, {&passage, "mean_err"}, {&passage, "mean_log_err"}}) {
    table->columns.emplace_back(column);
    for (std::vector<Cell>& row : table->rows) row.emplace_back(0.0);
  }
  const Table comparison = compare(relaxation, passage, superdomain).tables.front();
  EXPECT_NEAR(comparison.number(0, "P1_down_mean"), std::exp(-0.4), 1e-12);
  EXPECT_NEAR(comparison.number(0, "P1_down_log"), std::exp(-0.8), 1e-12);
  EXPECT_NEAR(comparison.number(0, "P1_up_mean"), std::exp(-0.2), 1e-12);
  EXPECT_NEAR(comparison.number(0, "P1_up_log"), std::exp(-0.4), 1e-12);
  EXPECT_TRUE(std::isnan(comparison.number(1, "P1_up_mean")));
}

}  // namespace
}  // namespace eastsim::test
