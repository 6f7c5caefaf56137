// The replay engine beside the exact ones. With 16 states the exact zones are four sites wide, and
// the levels of records do the rest.
#include <fmt/format.h>

#include <cmath>

#include "engines/replay/driver.hpp"
#include "tests/support/physics.hpp"

namespace eastsim::test {
namespace {

const std::string kSmallBasin = " --engine replay --zone-states 16";
const std::string kRelaxing =
    "equilibrium --eps 0.02 --sites 25000 --times 1e3,1e6,1e8,5e8,1e9,2e9 --max-distance 300 "
    "--replicas 64";

/// At eps = 0.02, a rate that is wrong by 2% changes a relaxation time by more than this, and the
/// middle of a decay by about as much as the second allows.
constexpr Resolution kOfAColdTime{.relative = 0.15};
constexpr Resolution kOfAColdDecay{.absolute = 0.02};

/// Compares every `stride`th row of two tables, in each of these columns.
void expect_agreement(const Analysis& first, const Analysis& second, const std::string& name,
                      const std::vector<std::string>& columns, Resolution resolution,
                      std::size_t stride = 1) {
  const Table& one = table_named(first.tables, name);
  const Table& other = table_named(second.tables, name);
  ASSERT_EQ(one.rows.size(), other.rows.size());
  ASSERT_FALSE(one.rows.empty());
  for (std::size_t row = 0; row < one.rows.size(); row += stride) {
    for (const std::string& column : columns) {
      EXPECT_TRUE(
          agrees(estimate_in(one, row, column), estimate_in(other, row, column), resolution))
          << name << ' ' << column << " in row " << row;
    }
  }
}

TEST(Replay, RelaxesAsZonesDoAndNotWithAWrongRate) {
  const Analysis exact = analysed(kRelaxing + " --engine zones");
  const Analysis replayed = analysed(kRelaxing + kSmallBasin);
  expect_agreement(replayed, exact, "relaxation", {"C", "P1", "P0"}, kOfAColdDecay);
  expect_agreement(replayed, exact, "relaxation", {"density"}, {});
  expect_agreement(replayed, exact, "summary", {"tau", "tau0", "xi4_tau"}, kOfAColdTime);
  expect_agreement(replayed, exact, "spatial", {"G4"}, kToAHundredth, 37);
  // These two add up the noise of G4 at many distances.
  expect_agreement(replayed, exact, "heterogeneity", {"S4_zero", "xi4"}, {.relative = 0.2});
  EXPECT_TRUE(std::isnan(replayed.tables[0].number(3, "chi4")));
  EXPECT_GT(replayed.summary.number(0, "library_scatter"), 0);
  EXPECT_TRUE(std::isnan(table_named(exact.tables, "summary").number(0, "library_scatter")));

  const Analysis wrong =
      analysed(kRelaxing + kSmallBasin, [](eastsim::Setup& setup) { setup.eps *= 1.02; });
  EXPECT_TRUE(
      disagrees(estimate_in(wrong.summary, 0, "tau0"), estimate_in(exact.summary, 0, "tau0")));
}

TEST(Replay, CoarsensAndAgesAsZonesDo) {
  const std::string line =
      "quench --eps 0.02 --sites 20000 --times 3,1e3,1e6,1e8,1e9 --waiting-times 0,1e5,3e7 "
      "--max-length 60 --replicas 96";
  const Analysis exact = analysed(line + " --engine zones");
  const Analysis replayed = analysed(line + kSmallBasin);
  expect_agreement(replayed, exact, "density", {"density", "mean_length"}, {});
  expect_agreement(replayed, exact, "domains", {"P"}, {.absolute = 0.005}, 7);
  expect_agreement(replayed, exact, "twotime", {"C", "chi"}, {.absolute = 0.001});
  expect_agreement(replayed, exact, "twotime", {"C_scaled", "chi_scaled"}, kOfAColdDecay);
}

TEST(Replay, TimesPassagesAsZonesDo) {
  const std::string line = "passage --eps 0.02 --distances 1,2,5,11,24,70";
  const Analysis exact = analysed(line + " --replicas 8000 --engine zones");
  const Analysis replayed = analysed(line + " --replicas 128" + kSmallBasin);
  expect_agreement(replayed, exact, "passage", {"mean"}, {.relative = 0.08});
  expect_agreement(replayed, exact, "passage", {"mean_log"}, {.relative = 0, .absolute = 0.1});
  for (std::size_t row = 0; row < exact.tables[0].rows.size(); ++row) {
    EXPECT_EQ(replayed.tables[0].number(row, "samples"), 12800);
    // The logarithm of an exponential has a kurtosis of 5.4, so these have errors of 1.2% and 0.9%.
    EXPECT_TRUE(close(replayed.tables[0].number(row, "sd_log"),
                      exact.tables[0].number(row, "sd_log"), kSigmas * 0.015));
  }
}

// The times are from the master equation, by elimination without subtraction.
TEST(Replay, MatchesDeepPassageTimes) {
  const Table table =
      analysed("passage --eps 0.001 --distances 12 --replicas 100 --records 1500 --samples 1500" +
               kSmallBasin)
          .tables[0];
  for (const auto& [row, exact] : {std::pair{0, 935263193124.4}, {1, 1325252792358}}) {
    const stats::Estimate mean = estimate_in(table, row, "mean");
    EXPECT_TRUE(agrees(mean, exact, {.relative = 0.03})) << row;
  }
  const Table deeper =
      analysed("passage --eps 1e-5 --distances 10 --records 40 --samples 60 --replicas 24" +
               kSmallBasin)
          .tables[0];
  EXPECT_TRUE(agrees(estimate_in(deeper, 0, "mean"), 4.318557228307e19, {.relative = 0.25}));
  EXPECT_TRUE(agrees(estimate_in(deeper, 1, "mean"), 5.932418927459e19, {.relative = 0.25}));
}

// Such a passage needs no level, so this is the machine alone, with its brief runs.
TEST(Replay, IsExactWithinTheBasin) {
  const Table exact = exact_table("passage --eps 0.1 --distances 1,3,6,8");
  const Analysis replayed = analysed(
      "passage --eps 0.1 --distances 1,3,6,8 --replicas 100 --samples 1000 --engine replay");
  EXPECT_TRUE(table_named(replayed.tables, "libraries").rows.empty());
  for (std::size_t row = 0; row < exact.rows.size(); ++row) {
    const stats::Estimate mean = estimate_in(replayed.tables[0], row, "mean");
    EXPECT_TRUE(agrees(mean, exact.number(row, "mean"), {.relative = 0.02})) << row;
  }
}

TEST(Replay, CensorsAtTheLatestTime) {
  // The first site flips up at the rate eps.
  const Table table =
      analysed("passage --eps 0.01 --distances 1,30 --flip up --t-max 100 --replicas 160" +
               kSmallBasin)
          .tables[0];
  const double share = std::exp(-1.0);
  EXPECT_TRUE(
      agrees({table.number(0, "censored"), std::sqrt(16000 * share * (1 - share))}, 16000 * share));
  EXPECT_EQ(table.number(1, "censored"), 16000);
  EXPECT_TRUE(close(table.number(1, "mean_at_least"), 100, 1e-12));
}

TEST(Replay, HalvingTheFrameChangesNothing) {
  replay::ReplayDriver finer({.frames_in_exit = 2 * replay::Tuning().frames_in_exit});
  const std::string line = kRelaxing + kSmallBasin + " --replicas 128";
  const Analysis usual = analysed(line);
  const Analysis halved = analysed_by(finer, line);
  EXPECT_NE(usual.summary.number(0, "tau"), halved.summary.number(0, "tau"));
  expect_agreement(usual, halved, "relaxation", {"C", "P1", "P0"}, kOfAColdDecay);
  expect_agreement(usual, halved, "relaxation", {"density"}, {});
  expect_agreement(usual, halved, "summary", {"tau", "tau0"}, kOfAColdTime);
}

// A region of one domain is all next to the lead-in.
TEST(Replay, DoublingTheLeadInChangesNothingAndOmittingItDoes) {
  const std::string line =
      "equilibrium --eps 0.05 --sites 20 --times 1e4,5e5,4e6 --replicas 6000 --records 40" +
      kSmallBasin;
  replay::ReplayDriver longer({.lead_in = 2});
  replay::ReplayDriver none({.lead_in = 0});
  const Analysis usual = analysed(line);
  const Analysis doubled = analysed_by(longer, line);
  // Omitting the lead-in changes P0 by 0.3, so this would show a sixth of that effect.
  expect_agreement(usual, doubled, "relaxation", {"C", "P1", "P0"}, {.absolute = 0.05});
  expect_agreement(usual, doubled, "relaxation", {"density"}, {.absolute = 0.005});
  EXPECT_TRUE(disagrees(estimate_in(usual.tables[0], 1, "P0"),
                        estimate_in(analysed_by(none, line).tables[0], 1, "P0")));
}

// Closed into a ring, so short a region would have too many long domains, and G4 would come back.
TEST(Replay, AShortRegionStandsForALongChain) {
  const std::string quench = "quench --eps 0.05 --times 1e4 --max-length 24";
  expect_agreement(analysed(quench + " --sites 12 --replicas 40000 --engine replay"),
                   analysed(quench + " --sites 8192 --replicas 64 --engine lanes"), "domains",
                   {"P"}, kToAHundredth);
  const std::string line = "equilibrium --eps 0.1 --times 3000 --max-distance 40";
  expect_agreement(analysed(line + " --sites 400 --replicas 4000 --engine replay"),
                   analysed(line + " --sites 16384 --replicas 100 --engine lanes"), "spatial",
                   {"G4"}, {.absolute = 0.003}, 4);
}

}  // namespace
}  // namespace eastsim::test
