// The fast engines of the East model's relatives: soft zones, and folds on a torus.
#include <fmt/format.h>

#include <cmath>
#include <numbers>

#include "tests/support/physics.hpp"
#include "tests/support/program.hpp"

namespace eastsim::test {
namespace {

using Relatives = InScratchFolder;

constexpr std::array kRelaxationColumns{"density", "C", "P1", "P0"};

void expect_master_equation(const std::string& flags, const std::string& engine, double eps0 = 0) {
  const Table exact =
      exact_table(fmt::format("ring {}{}", flags, eps0 > 0 ? fmt::format(" --eps0 {}", eps0) : ""));
  // The smallest lattices need the most replicas for the same errors.
  const std::uint64_t sites = points_for("equilibrium " + flags).front().setup.size();
  const std::uint64_t replicas = 400'000 / std::min<std::uint64_t>(sites, 8);
  const Table simulated =
      analysed(fmt::format("equilibrium --replicas {} {} --engine {}", replicas, flags, engine),
               [eps0](eastsim::Setup& setup) {
                 if (eps0 > 0) setup.start_density = eps0 / (1 + eps0);
               })
          .tables[0];
  for (std::size_t row = 0; row < exact.rows.size(); ++row) {
    for (const char* column : kRelaxationColumns) {
      // The table's C is normalised for a start in equilibrium.
      if (eps0 > 0 && std::string_view(column) == "C") continue;
      EXPECT_TRUE(agrees(estimate_in(simulated, row, column), exact.number(row, column),
                         {.absolute = 0.015}))
          << flags << ' ' << engine << ' ' << column << row;
    }
  }
}

// From an independent solution of the master equation.
TEST_F(Relatives, SimulationAndTheoryMatchTheReference) {
  for (const auto& [flags, values] : std::vector<std::pair<std::string, std::array<double, 4>>>{
           {"--sites 12 --eps 0.1 --softness 0.001 --times 300",
            {0.0909090909, 0.490165946, 0.506172968, 0.72517262}},
           {"--sites 12 --eps 0.05 --softness 0.0001 --times 3000",
            {0.0476190476, 0.569287456, 0.578144972, 0.80833469}},
           {"--dimension 2 --sites 4 --eps 0.15 --times 40",
            {0.146041471, 0.315115712, 0.318082861, 0.474110225}},
           {"--dimension 2 --sites 4 --eps 0.1 --softness 0.001 --times 100",
            {0.0909090909, 0.310629048, 0.308698227, 0.58966259}}}) {
    const Table exact = exact_table("ring " + flags);
    for (std::size_t i = 0; i < 4; ++i)
      EXPECT_NEAR(exact.number(0, kRelaxationColumns[i]), values[i], 1e-8) << flags;
    for (const std::string engine : {"folds", "zones"}) {
      if (engine == "zones" && flags.starts_with("--dimension")) continue;
      const Table simulated =
          analysed(fmt::format("equilibrium --replicas 2e5 {} --engine {}", flags, engine))
              .tables[0];
      for (std::size_t i = 0; i < 4; ++i)
        EXPECT_TRUE(
            agrees(estimate_in(simulated, 0, kRelaxationColumns[i]), values[i], {.relative = 0.02}))
            << flags << ' ' << engine << ' ' << kRelaxationColumns[i];
    }
  }
}

// On a side of 2, one site is both ahead and behind. In the warm, most hidden sites have several up
// neighbours.
TEST_F(Relatives, FoldsMatchTheMasterEquationOnSidesDownToTwo) {
  for (const char* shape : {"2 --dimension 2", "3 --dimension 2", "2 --dimension 3"}) {
    for (const char* rule : {"count", "any", "count --softness 0.05", "any --softness 0.05"}) {
      const std::string flags = fmt::format("--sites {} --facilitation {}", shape, rule);
      expect_master_equation(flags + " --eps 0.2 --times 3,12", "folds");
      expect_master_equation(flags + " --eps 1.5 --times 0.7,2", "folds");
    }
    expect_master_equation(fmt::format("--sites {} --eps 0.03 --times 2,100", shape), "folds", 2);
  }
}

// Such rings are often all down, and softness often kills the head of the sweep.
TEST_F(Relatives, SoftRingsMatchTheMasterEquationDownToTwoSites) {
  for (const char* engine : {"zones --zone-states 16", "folds"}) {
    for (const int sites : {2, 3, 9}) {
      for (const char* flags :
           {"--eps 0.3 --softness 0.3 --times 1,6", "--eps 0.1 --softness 0.01 --times 30,200"})
        expect_master_equation(fmt::format("--sites {} {}", sites, flags), engine);
      expect_master_equation(
          fmt::format("--sites {} --eps 0.02 --softness 0.003 --times 5,300", sites), engine, 2);
    }
  }
}

// With eps = 0, a lone up-spin can only be set down by softness.
TEST_F(Relatives, SoftnessAloneEmptiesALatticeAtZeroTemperature) {
  std::string spins(4096, '0');
  for (std::size_t site = 0; site < spins.size(); site += 131) spins[site] = '1';
  write_file("sparse", spins);
  for (const char* flags : {"zones", "folds", "folds --dimension 2"}) {
    const Table table =
        analysed(fmt::format("quench --initial sparse --eps 0 --softness 1e-12 --times 1e12 "
                             "--replicas 2000 --engine {}",
                             flags))
            .tables[0];
    EXPECT_TRUE(agrees(estimate_in(table, 0, "density"), 32.0 / 4096 / std::numbers::e)) << flags;
  }
}

/// Expects every estimate of the named columns to agree in two analyses.
void expect_same(const Analysis& found, const Analysis& expected, const std::string& name,
                 const Words& columns, Resolution resolution) {
  const Table& table = table_named(expected.tables, name);
  ASSERT_FALSE(table.rows.empty()) << name;
  for (std::size_t row = 0; row < table.rows.size(); ++row) {
    for (const std::string& column : columns) {
      EXPECT_TRUE(agrees(estimate_in(table_named(found.tables, name), row, column),
                         estimate_in(table, row, column), resolution))
          << name << ' ' << column << row;
    }
  }
}

void expect_same_relaxation(const Analysis& found, const Analysis& expected) {
  expect_same(found, expected, "relaxation", {"density", "C", "P1", "P0", "P"}, {});
  // A variance gets only one value from each replica.
  expect_same(found, expected, "relaxation", {"chi4"}, {.relative = 0.5});
  expect_same(found, expected, "spatial", {"G4"}, kToAHundredth);
}

stats::Estimate last(const Analysis& analysis, const std::string& column) {
  return estimate_in(analysis.tables[0], analysis.tables[0].rows.size() - 1, column);
}

void raise_eps_by_two_percent(eastsim::Setup& setup) {
  setup.eps *= 1.02;
  std::get<core::SpinJob>(setup.job).rates.up *= 1.02;
}

TEST_F(Relatives, FoldsAgreeWithTheListsInTheColdSharplyEnoughToSeeTwoPercent) {
  for (const char* flags :
       {"--dimension 2 --sites 70 --eps 0.04 --times 100,5000",
        "--dimension 3 --sites 17 --eps 0.025 --times 100,3000",
        "--dimension 2 --sites 70 --eps 0.04 --times 100,3000 --facilitation any "
        "--softness 1e-4"}) {
    SCOPED_TRACE(flags);
    const std::string line =
        fmt::format("equilibrium --replicas 600 --max-distance 5 {} --engine ", flags);
    const Analysis lists = analysed(line + "lists");
    expect_same_relaxation(analysed(line + "folds", {}, 2), lists);
    EXPECT_TRUE(disagrees(last(analysed(line + "folds", raise_eps_by_two_percent, 2), "P0"),
                          last(lists, "P0")));
  }
}

// This softness halves tau.
TEST_F(Relatives, SoftZonesAgreeWithTheListsSharplyEnoughToSeeTwoPercent) {
  const std::string line =
      "equilibrium --eps 0.1 --sites 8192 --softness 2.7e-5 --times 100,5000 --max-distance 9 "
      "--replicas 1000 --engine ";
  const Analysis lists = analysed(line + "lists");
  const std::string zones = line + "zones --zone-states 64";
  expect_same_relaxation(analysed(zones, {}, 2), lists);
  EXPECT_TRUE(
      disagrees(last(analysed(zones, raise_eps_by_two_percent, 2), "P0"), last(lists, "P0")));
}

// The lists would need minutes to resolve 2% of the softness, so this takes the master equation.
TEST_F(Relatives, TheRateOfSoftEventsIsRightToBetterThanTwoPercent) {
  const std::string flags = "--sites 12 --eps 0.1 --softness 0.01 --times 150";
  const double exact = exact_table("ring " + flags).number(0, "P0");
  const Tweak softer = [](eastsim::Setup& setup) {
    std::get<core::SpinJob>(setup.job).rule.softness *= 1.02;
  };
  for (const char* engine : {"zones", "folds"}) {
    const std::string line =
        fmt::format("equilibrium --replicas 4e5 {} --engine {}", flags, engine);
    EXPECT_TRUE(agrees(last(analysed(line), "P0"), exact)) << engine;
    EXPECT_TRUE(disagrees(last(analysed(line, softer), "P0"), exact)) << engine;
  }
}

TEST_F(Relatives, AgeingAndProtocolsAgreeWithTheLists) {
  for (const auto& [model, engine] : {std::pair{"--dimension 2 --sites 70", "folds"},
                                      {"--dimension 3 --sites 17 --facilitation any", "folds"},
                                      {"--sites 5000 --softness 1e-4", "zones"}}) {
    SCOPED_TRACE(model);
    const auto both = [&](const std::string& flags) {
      const std::string line = fmt::format("{} {} --replicas 100 --engine ", flags, model);
      return std::pair{analysed(line + engine, {}, 2), analysed(line + "lists")};
    };
    const auto quench = both("quench --eps 0.01 --times 30,5000 --waiting-times 3");
    expect_same(quench.first, quench.second, "density", {"density"}, {});
    expect_same(quench.first, quench.second, "twotime", {"C"}, {.absolute = 0.002});
    const auto protocol =
        both("protocol --stage-eps 0.02,0,0.1 --stage-durations 500,20,50 --times 500,501,520,570");
    expect_same(protocol.first, protocol.second, "protocol", {"density"}, {});
    const auto cooling = both("cooling --rates 1e-3 --from-temperature 0.8 --steps 5 --reheat");
    expect_same(cooling.first, cooling.second, "cooling", {"density"}, {});
  }
}

TEST_F(Relatives, ShardsMergeIntoTheWholeRun) {
  for (const char* flags : {"--dimension 2 --sites 20 --t-max 1e5 --engine folds",
                            "--sites 300 --softness 1e-6 --engine zones --zone-states 32"}) {
    for (const char* folder : {"whole", "part0", "part1", "run"}) fs::remove_all(folder);
    const std::string line =
        fmt::format("equilibrium --eps 0.03 --replicas 7 --no-plot {} --out ", flags);
    ASSERT_TRUE(succeeded(cli(line + "whole")));
    for (const int shard : {0, 1})
      ASSERT_TRUE(succeeded(cli(fmt::format("{0}part{1} --shard {1}/2", line, shard))));
    ASSERT_TRUE(succeeded(cli("merge part1 part0 --no-plot --out run")));
    EXPECT_TRUE(same_tables("whole", "run")) << flags;
  }
}

TEST_F(Relatives, ARefusalNamesTheEnginesThatServe) {
  const std::string line = "equilibrium --eps 0.01 --out run --engine ";
  EXPECT_TRUE(refused(cli(line + "folds --dimension 2 --right-weight 0.5"),
                      {"right weight", "tree or lists"}));
  EXPECT_TRUE(
      refused(cli(line + "folds --dimension 2 --threshold 2"), {"threshold", "tree or lists"}));
  EXPECT_TRUE(refused(cli(line + "zones --dimension 2"), {"East chain", "lists or folds"}));
  EXPECT_TRUE(refused(cli(line + "folds"), {"no softness", "lanes or zones"}));
  EXPECT_TRUE(refused(cli("history --eps 0.1 --softness 0.01 --engine folds --out run"),
                      {"history", "tree or lists"}));
  EXPECT_FALSE(fs::exists("run"));
}

double sites_of(const std::string& line, std::size_t point = 0) {
  return points_for(line).at(point).setup.sites();
}

TEST_F(Relatives, ADefaultSizeGrowsOnlyWhereItHeldTooFewUpSpins) {
  const std::string cube = "equilibrium --dimension 3 --temperature 0.2,0.15 --engine ";
  EXPECT_EQ(sites_of(cube + "auto", 0), 16 * 16 * 16);
  EXPECT_EQ(sites_of(cube + "auto", 1), 32 * 32 * 32);
  EXPECT_EQ(sites_of(cube + "folds", 1), 32 * 32 * 32);
  for (const char* rest : {"lists", "tree", "auto --sites 16", "auto --model fa"})
    EXPECT_EQ(sites_of(cube + rest, 1), 16 * 16 * 16) << rest;
  EXPECT_EQ(sites_of("equilibrium --eps 1e-3 --softness 1e-9 --engine auto"), 16384);
  EXPECT_EQ(sites_of("equilibrium --eps 1e-3 --engine auto"), 4096);
  EXPECT_EQ(sites_of("quench --dimension 3 --eps 1e-4 --engine auto"), 32 * 32 * 32);
  EXPECT_EQ(sites_of("quench --eps 1e-4 --softness 1e-2 --engine auto"), 131072);
  EXPECT_EQ(
      sites_of("protocol --dimension 3 --stage-eps 1e-3 --stage-durations 1e12 --engine auto"),
      32 * 32 * 32);
  const std::string cooling = "cooling --dimension 3 --rates 1e-4,1e-13 --engine auto";
  EXPECT_EQ(sites_of(cooling, 0), 16 * 16 * 16);
  EXPECT_EQ(sites_of(cooling, 1), 32 * 32 * 32);
}

TEST_F(Relatives, AColdRunReachesTheEndOfItsCurve) {
  for (const char* flags : {"--dimension 2 --temperature 0.23", "--dimension 3 --temperature 0.17",
                            "--eps 0.002 --softness 1e-9"}) {
    const Analysis cold = analysed(fmt::format("equilibrium --replicas 8 --engine auto {}", flags));
    EXPECT_LT(last(cold, "P").value, 0.15) << flags;
  }
}

// A folder with an explicit --sites is what the old default made.
TEST_F(Relatives, AFolderKeepsItsFormerSize) {
  for (const std::string line : {"equilibrium --eps 1e-3 --t-max 1e4",
                                 "protocol --stage-eps 1e-3 --eps0 1e-3 --stage-durations 1e4",
                                 "cooling --rates 1e-6 --from-temperature 0.14"}) {
    const std::string flags = line + " --dimension 3 --no-plot --replicas ";
    fs::remove_all("run");
    ASSERT_GT(sites_of(line + " --dimension 3 --engine auto"), 4096);
    ASSERT_TRUE(succeeded(cli(flags + "2 --sites 16 --out run")));
    ASSERT_TRUE(succeeded(cli(flags + "4 --out run")));
    EXPECT_EQ(parse_table(read_file("run/summary.csv")).number(0, "sites"), 16) << line;
  }
}

}  // namespace
}  // namespace eastsim::test
