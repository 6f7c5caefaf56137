// Response, protocols, cooling and G4 on every engine. The expected values are solutions of the
// master equation that were computed independently.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "tests/support/physics.hpp"
#include "tests/support/program.hpp"

namespace eastsim::test {
namespace {

class OnEveryEngine : public testing::TestWithParam<const char*> {
 protected:
  static Table table_of(const std::string& line, const std::string& name) {
    return table_named(analysed(line + " --engine " + GetParam()).tables, name);
  }
};

// From a finite difference in a real field, good to four digits.
TEST_P(OnEveryEngine, TheResponseIsThatToARealField) {
  for (const auto& [eps, wait, time, chi, correlation] :
       std::vector<std::array<double, 5>>{{0.15, 4, 60, 0.073162, 0.10129},
                                          {0.1, 0, 10, 0.040636, 0.12708},
                                          {0.1, 30, 100, 0.043992, 0.12595}}) {
    const Table row = table_of(
        fmt::format("quench --eps {} --waiting-times {} --times {} --sites 8192 --replicas 200",
                    eps, wait, time),
        "twotime");
    EXPECT_TRUE(agrees(estimate_in(row, 0, "chi"), {chi, 1e-5}, {.relative = 0.02}));
    EXPECT_TRUE(agrees(estimate_in(row, 0, "C"), {correlation, 1e-5}));
  }
}

TEST_P(OnEveryEngine, FluctuationAndDissipationAgreeInEquilibrium) {
  const Table table = table_of(
      "quench --eps 0.2 --eps0 0.2 --waiting-times 0,90,99 --times 100 --sites 8192 --replicas 100",
      "twotime");
  ASSERT_EQ(table.rows.size(), 3U);
  for (std::size_t row = 0; row < 3; ++row) {
    EXPECT_TRUE(agrees(estimate_in(table, row, "chi_scaled"),
                       {1 - table.number(row, "C_scaled"), table.number(row, "C_scaled_err")}));
    EXPECT_TRUE(agrees(estimate_in(table, row, "C_equal"), 5.0 / 36));
  }
}

TEST_P(OnEveryEngine, AProtocolMatchesTheMasterEquationWhateverItsSampleTimes) {
  const std::string line =
      "protocol --sites 10 --stage-eps 0.05,0.25,0.25,0.1 --stage-durations 40,3,30,200 --replicas "
      "1e5 --times ";
  const Table ends = table_of(line + "40,43,73,273", "protocol");
  const std::vector<double> expected{0.2576724305195, 0.2942578773459, 0.2718641653495,
                                     0.1917218747859};
  ASSERT_EQ(ends.numbers("t_stage"), (std::vector<double>{40, 3, 30, 200}));
  for (std::size_t row = 0; row < 4; ++row)
    EXPECT_TRUE(agrees(estimate_in(ends, row, "density"), expected[row]));
  const Table others = table_of(line + "0,41,273", "protocol");
  EXPECT_EQ(others.numbers("stage"), (std::vector<double>{1, 2, 4}));
  EXPECT_TRUE(agrees(estimate_in(others, 2, "density"), expected[3]));
}

TEST_P(OnEveryEngine, AProtocolOfOneStageIsAQuench) {
  const std::string flags = " --eps0 0.5 --times 1,30,900 --sites 2000 --replicas 200";
  const Table protocol =
      table_of("protocol --stage-eps 0.07 --stage-durations 900" + flags, "protocol");
  const Table quench = table_of("quench --eps 0.07" + flags, "density");
  for (std::size_t row = 0; row < 3; ++row)
    EXPECT_TRUE(agrees(estimate_in(protocol, row, "density"), estimate_in(quench, row, "density")));
}

TEST_P(OnEveryEngine, CoolingAndReheatingMatchTheMasterEquation) {
  const Table table = table_of(
      "cooling --sites 10 --from-temperature 2 --to-temperature 0.25 --steps 7 --rates 0.01 "
      "--reheat --replicas 1.6e5",
      "cooling");
  const std::vector<double> density{
      0.3669407104223, 0.3483457280574, 0.3243751420934, 0.2937226928781, 0.2559465061554,
      0.2153783571895, 0.1900391028065, 0.2061152786876, 0.237152646496,  0.2707886617828,
      0.3049142847486, 0.3353269845537, 0.3594710056278, 0.3777244202265};
  ASSERT_EQ(table.numbers("step"), (std::vector<double>{1, 2, 3, 4, 5, 6, 7, 6, 5, 4, 3, 2, 1, 0}));
  for (std::size_t row = 0; row < density.size(); ++row) {
    EXPECT_EQ(table.number(row, "T"), 2 - 0.25 * table.number(row, "step"));
    EXPECT_EQ(table.cell(row, "leg"), Cell(row < 7 ? "cool" : "heat"));
    EXPECT_TRUE(agrees(estimate_in(table, row, "density"), density[row])) << row;
    EXPECT_TRUE(agrees(estimate_in(table, row, "T_fictive"), 1 / std::log(1 / density[row] - 1)))
        << row;
    if (row == 0) continue;
    EXPECT_TRUE(agrees(estimate_in(table, row, "heat_capacity"),
                       (density[row] - density[row - 1]) / (row < 7 ? -0.25 : 0.25), kToAHundredth))
        << row;
  }
}

TEST_P(OnEveryEngine, G4MatchesTheMasterEquationAndSumsToChi4) {
  const std::vector<Table> tables =
      analysed(std::string("equilibrium --eps 0.3 --sites 12 --times 5,60 --max-distance 6 "
                           "--replicas 2e5 --engine ") +
               GetParam())
          .tables;
  const std::vector<std::vector<double>> expected{
      {0.1790054420477, 0.04010160514771, 0.002559472594212, -0.001997068888507,
       -0.002327604824661},
      {0.2406609610272, 0.148497196194, 0.0684582345684, 0.01891026036008, -0.003350275298915}};
  for (std::size_t time = 0; time < 2; ++time) {
    for (std::size_t r = 0; r < 5; ++r) {
      EXPECT_TRUE(agrees(estimate_in(table_named(tables, "spatial"), 7 * time + r, "G4"),
                         expected[time][r], {.absolute = 0.001}))
          << r;
    }
    const double chi4 = table_named(tables, "relaxation").number(time, "chi4");
    EXPECT_TRUE(close(table_named(tables, "heterogeneity").number(time, "S4_zero"), chi4, 1e-9));
    // The transform's inverse at r = 0.
    const std::vector<double> s4 =
        table_named(tables, "structure").where("t", time == 0 ? 5.0 : 60.0).numbers("S4");
    EXPECT_TRUE(close((s4[0] + 2 * (s4[1] + s4[2] + s4[3] + s4[4] + s4[5]) + s4[6]) / 12,
                      table_named(tables, "spatial").number(7 * time, "G4"), 1e-9));
  }
}

INSTANTIATE_TEST_SUITE_P(All, OnEveryEngine, testing::Values("tree", "lanes", "zones"));

using Stages = InScratchFolder;

TEST_F(Stages, APauseAnywhereChangesNothing) {
  for (const std::string engine : {"tree", "lanes", "zones", "auto"}) {
    const std::string last = engine == "auto" ? "1e10" : "1e4";
    const std::vector<Point> points =
        points_for(fmt::format("protocol --sites 700 --stage-eps 0.3,0,0.2,0.01 --stage-durations "
                               "2000,5,40,{} --per-decade 1 --engine {}",
                               last, engine));
    std::vector<Replica> straight = started(points, 2);
    std::vector<Replica> paused = straight;
    finish(*any_engine_driver(), straight);
    int on_boundary = 0;
    const std::unique_ptr<Driver> driver = any_engine_driver();
    for (Replica& replica : paused) {
      while (!replica.done()) {
        driver->advance(std::vector{&replica}, {});
        on_boundary += replica.progress.time == 0 && replica.progress.sample > 1 ? 1 : 0;
      }
    }
    EXPECT_EQ(on_boundary, 6) << engine;
    EXPECT_TRUE(same_states(straight, paused)) << engine;
  }
}

TEST_F(Stages, TheKovacsExampleHasItsHump) {
  ASSERT_TRUE(succeeded(cli("protocol --replicas 16 --no-plot --out run --config",
                            {EASTSIM_SOURCE "/examples/kovacs.toml"})));
  const Table table = parse_table(read_file("run/protocol.csv"));
  EXPECT_NEAR(table.where("stage", 1.0).numbers("density").back(), 1.0 / 6, 0.003);
  EXPECT_GT(std::ranges::max(table.where("stage", 2.0).numbers("density")), 1.0 / 6 + 0.02);
  EXPECT_TRUE(agrees(estimate_in(table, table.rows.size() - 1, "density"), 1.0 / 6));
}

TEST_F(Stages, ACutOffG4IsNamedAndChangesNoOtherTable) {
  const std::string line = "equilibrium --eps 0.1 --sites 1000 --no-plot --out ";
  EXPECT_TRUE(mentions(cli(line + "short --max-distance 3").err,
                       {"G4 has not died away", "--max-distance"}));
  EXPECT_FALSE(mentions(cli(line + "long --max-distance 80").err, {"G4"}));
  ASSERT_TRUE(succeeded(cli(line + "plain")));
  EXPECT_EQ(read_file("plain/relaxation.csv"), read_file("long/relaxation.csv"));
}

}  // namespace
}  // namespace eastsim::test
