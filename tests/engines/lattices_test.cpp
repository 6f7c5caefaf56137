// Other rules and lattices, against the master equation and closed forms.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "bench/baselines.hpp"
#include "eastsim/core/model/axis.hpp"
#include "model/rule_flags.hpp"
#include "model/small_system.hpp"
#include "tests/support/physics.hpp"
#include "tests/support/program.hpp"
#include "theory/ring.hpp"

namespace eastsim::test {
namespace {

using Lattices = InScratchFolder;

class OnEitherEngine : public InScratchFolder, public testing::WithParamInterface<const char*> {
 protected:
  static Table first_table(const std::string& line) {
    return analysed(line + " --engine " + GetParam()).tables[0];
  }
};

INSTANTIATE_TEST_SUITE_P(Lattices, OnEitherEngine, testing::Values("tree", "lists"));

const std::array kColumns{"density", "C", "P1", "P0"};

// From an independent solution of the master equation.
TEST_P(OnEitherEngine, SimulationAndTheoryMatchTheReference) {
  using Row = std::array<double, 4>;
  for (const auto& [flags, rows] : std::vector<std::pair<std::string, std::array<Row, 2>>>{
           {"--sites 10 --dimension 1 --right-weight 1 --softness 0 --facilitation count --eps 0.1 "
            "--times 5,200",
            {Row{0.1479503589841, 0.5977103332011, 0.581531868566, 0.8753958779462},
             Row{0.1479503589841, 0.06673588869891, 2.265329585457e-09, 0.136582720201}}},
           {"--sites 10 --dimension 1 --right-weight 1 --softness 0 --facilitation any --eps 0.5 "
            "--times 1,10",
            {Row{0.3392158552348, 0.5257027075894, 0.6185966791043, 0.7719728764042},
             Row{0.3392158552348, 0.05693169510814, 0.0149245005432, 0.201267009272}}},
           {"--sites 10 --dimension 1 --right-weight 0.1 --softness 0 --facilitation count --eps "
            "0.2 --times 5,100",
            {Row{0.198768964069, 0.6854122475026, 0.6960543000813, 0.8440752322467},
             Row{0.198768964069, 0.1106440378168, 0.01836362554393, 0.3335701806438}}},
           {"--sites 10 --dimension 1 --right-weight 0 --softness 0.01 --facilitation count --eps "
            "0.2 --times 5,100",
            {Row{0.1666666666667, 0.7363804794427, 0.7501246452586, 0.879101221256},
             Row{0.1666666666667, 0.1103744371401, 0.1371057078497, 0.3894954385795}}},
           {"--sites 3 --dimension 2 --right-weight 0 --softness 0 --facilitation count --eps 0.2 "
            "--times 2,30",
            {Row{0.2067328847271, 0.6795773978984, 0.6993752179241, 0.8571530308437},
             Row{0.2067328847271, 0.1722195918282, 0.1502430672274, 0.2754653593368}}},
           {"--sites 3 --dimension 2 --right-weight 1 --softness 0 --facilitation any --eps 0.3 "
            "--times 1,8",
            {Row{0.2547964311268, 0.4917268442251, 0.5615456134457, 0.8062511138363},
             Row{0.2547964311268, 0.04108711796814, 0.01684169830275, 0.2029526390328}}},
           {"--sites 3 --dimension 2 --right-weight 1 --facilitation any --threshold 2 --eps 0.5 "
            "--times 1,20",
            {Row{0.3422356684576, 0.6469406649365, 0.7171640372038, 0.8297887242151},
             Row{0.3422356684576, 0.183650603201, 0.04850438659915, 0.3236014386743}}},
           {"--sites 3 --dimension 2 --right-weight 1 --facilitation count --threshold 2 --eps 0.5 "
            "--times 1,20",
            {Row{0.3422356684576, 0.4752519652432, 0.5230305994264, 0.6944575211009},
             Row{0.3422356684576, 0.1805284300759, 0.03928337715425, 0.3050848979009}}},
           {"--sites 3 --dimension 2 --right-weight 0 --facilitation any --threshold 2 --eps 4 "
            "--times 0.3,10",
            {Row{0.8000004096002, 0.4713198062743, 0.8318969231191, 0.5297923313836},
             Row{0.8000004096002, 0.07725138350478, 0.02289199531563, 0.09080903603266}}},
       }) {
    const Table exact = exact_table("ring " + flags);
    const Table simulated = first_table("equilibrium --replicas 1e5 " + flags);
    for (std::size_t row = 0; row < 2; ++row) {
      for (std::size_t i = 0; i < 4; ++i) {
        EXPECT_NEAR(exact.number(row, kColumns[i]), rows[row][i], 1e-9) << flags << kColumns[i];
        // Of 1e5 replicas none shows a chance of 2e-9, and a count of nothing has no spread.
        if (rows[row][i] < 1e-8) {
          EXPECT_EQ(simulated.number(row, kColumns[i]), 0);
        } else {
          EXPECT_TRUE(agrees(estimate_in(simulated, row, kColumns[i]), rows[row][i], kToAHundredth))
              << flags << kColumns[i];
        }
      }
    }
  }
}

TEST_P(OnEitherEngine, SidesOfTwoAndThreeMatchTheMasterEquation) {
  for (const std::string shape : {"--sites 2", "--sites 3", "--sites 2 --dimension 2",
                                  "--sites 4 --dimension 2", "--sites 2 --dimension 3"}) {
    for (const std::string rule :
         {" --model fa", " --right-weight 0.3 --facilitation any --softness 0.05",
          " --right-weight 0.3 --softness 0.05", " --right-weight 0.3 --threshold 2",
          " --model fa --threshold 2 --facilitation any --softness 0.1"}) {
      const std::string flags = fmt::format("--eps 0.4 --times 1.5 {}{}", shape, rule);
      const Table exact = exact_table("ring " + flags);
      const Table simulated = first_table("equilibrium --replicas 1e5 " + flags);
      for (const char* column : kColumns)
        EXPECT_TRUE(agrees(estimate_in(simulated, 0, column), exact.number(0, column)))
            << flags << column;
    }
  }
}

TEST_F(Lattices, EveryFlipOfEveryRuleIsInDetailedBalance) {
  constexpr double kEps = 0.37;
  for (const core::Lattice& lattice :
       {core::Lattice{3, true}, {9, true, 3, 2}, {8, true, 2, 3}, {27, true, 3, 3}}) {
    // The middle site of the last, and its six neighbours.
    const std::vector<unsigned> varied = lattice.sites == 27
                                             ? std::vector{4U, 10U, 12U, 13U, 14U, 16U, 22U}
                                             : std::vector{0U, 1U, 2U, 3U, 4U, 6U};
    const unsigned site = lattice.sites == 27 ? 13 : 0;
    for (const core::Rule& rule : {core::Rule{0, 0, false},
                                   {1, 0, false},
                                   {0.2, 0.1, false},
                                   {0, 0, true},
                                   {0.2, 0.1, true},
                                   {1, 0, true},
                                   {0.2, 0.1, false, 2}}) {
      const SmallSystem system(lattice, rule);
      for (unsigned pattern = 0; pattern < 1U << varied.size(); ++pattern) {
        unsigned spins = 0;
        for (std::size_t i = 0; i < varied.size(); ++i) spins |= (pattern >> i & 1) << varied[i];
        const double up = system.flip_rate(kEps, spins & ~(1U << site), site);
        EXPECT_DOUBLE_EQ(up, kEps * system.flip_rate(kEps, spins | 1U << site, site));
      }
      const double all = rule.any ? 1 : lattice.dimension * (1 + rule.right_weight);
      EXPECT_DOUBLE_EQ(system.flip_rate(kEps, ~0U, site), rule.softness + all);
    }
  }
}

// In this time, hardly any influence goes round the small lattice.
TEST_P(OnEitherEngine, LongRingsAndOddSidesMatchSmallOnesAtShortTimes) {
  for (const auto& [dimension, small, sides] : std::vector<std::tuple<int, int, std::vector<int>>>{
           {1, 14, {63, 65, 70'001, 2'100'001}}, {2, 4, {7, 67, 190}}}) {
    const std::string flags =
        fmt::format("--eps 2 --right-weight 0.5 --times 0.08 --dimension {} --sites ", dimension);
    const Table exact = exact_table(fmt::format("ring {}{}", flags, small));
    for (const int side : sides) {
      const double replicas = std::max(30.0, std::round(3e6 / std::pow(side, dimension)));
      const Table simulated =
          first_table(fmt::format("equilibrium {}{} --replicas {}", flags, side, replicas));
      for (const char* column : kColumns)
        EXPECT_TRUE(agrees(estimate_in(simulated, 0, column), exact.number(0, column)))
            << side << column;
    }
  }
}

// A large cube has 2 c^2 d (1 + b) flips per site and unit time.
TEST_P(OnEitherEngine, CubesKeepTheirEquilibriumAndSoDoesTheBaseline) {
  const std::string line =
      "equilibrium --model fa --dimension 3 --sites 21 --eps 0.25 --times 0.01,30 --replicas 400";
  const Table table = first_table(line);
  EXPECT_TRUE(agrees(estimate_in(table, 1, "density"), 0.2));
  EXPECT_TRUE(agrees({1 - table.number(0, "P1"), table.number(0, "P1_err")}, 0.01 * 6 * 0.2,
                     {.bias = 0.012 * 0.012}));
  EXPECT_TRUE(close(static_cast<double>(baseline::class_lists_lattice(0.25, 21, 3, 1000, 1)),
                    12 * 0.04 * 9261 * 1000, 0.01));
  // FA-2f has 2 c times the chance of two or more up neighbours.
  EXPECT_TRUE(close(static_cast<double>(baseline::class_lists_cooperative(1, 100, 300, 1)),
                    11.0 / 16 * 1e4 * 300, 0.005));
}

// Where softness is 1e4 times what the few up neighbours add, spins are as good as free.
TEST_P(OnEitherEngine, SoftnessAloneRelaxesAnAllDownStartLikeFreeSpins) {
  write_file("down", std::string(90'000, '0'));
  const Table table = first_table(
      "quench --initial down --dimension 2 --softness 100 --eps 0.005 --times "
      "0,0.003,0.01,0.1 --replicas 300");
  EXPECT_EQ(table.number(0, "density"), 0);
  for (std::size_t row = 1; row < 4; ++row) {
    EXPECT_TRUE(agrees(estimate_in(table, row, "density"),
                       -std::expm1(-100.5 * table.number(row, "t")) * 0.005 / 1.005));
  }
}

TEST_F(Lattices, TablesHaveNothingThatHoldsOnlyForTheEastChain) {
  const auto is_empty = [](const Table& table, const std::string& column) {
    return !table.rows.empty() &&
           std::ranges::all_of(table.numbers(column), [](double x) { return std::isnan(x); });
  };
  const std::vector<Table> quench =
      analysed("quench --model fa --eps 0.1 --sites 999 --times 1,9 --waiting-times 1").tables;
  for (const char* column : {"nu", "mean_length", "mean_length_theory"})
    EXPECT_TRUE(is_empty(quench[0], column)) << column;
  EXPECT_TRUE(quench[1].rows.empty());
  for (const char* column : {"C_theory", "chi", "chi_scaled"})
    EXPECT_TRUE(is_empty(quench[2], column)) << column;
  const std::vector<Table> ring =
      analysed("equilibrium --softness 0.01 --eps 0.5,0.4,0.3,0.2 --sites 300 --replicas 8").tables;
  EXPECT_TRUE(is_empty(ring[0], "t_scaled"));
  EXPECT_TRUE(is_empty(table_named(ring, "fit"), "c_paper"));
  EXPECT_TRUE(is_empty(analysed("history --model fa --eps 0.3 --sites 99 --replicas 2").tables[2],
                       "P1_integral"));

  // The response does hold for the East rule on a square lattice.
  const Table square =
      analysed("quench --dimension 2 --sites 70 --eps 0.2 --eps0 0.2 --times 5 --waiting-times 1")
          .tables[2];
  EXPECT_TRUE(agrees(estimate_in(square, 0, "chi_scaled"),
                     {1 - square.number(0, "C_scaled"), square.number(0, "C_scaled_err")}));
}

// Lists of thousands are drawn from under bounds with a margin, which small lattices never have.
TEST_F(Lattices, LongListsAgreeWithTheTreeAtLateTimes) {
  for (const std::string run :
       {"--model fa --sites 8000 --eps 0.3 --times 2,20",
        "--right-weight 0.4 --softness 0.01 --dimension 3 --sites 19 --eps 0.1 --times 1,10",
        "--dimension 2 --facilitation any --sites 90 --eps 0.3 --times 2,20",
        "--model fa --threshold 2 --dimension 2 --sites 90 --eps 0.4 --times 2,20",
        ("--right-weight 0.5 --threshold 3 --softness 0.01 --dimension 3 --sites 19 --eps 0.5 "
         "--times 1,9")}) {
    const std::string line = "equilibrium --replicas 160 " + run + " --engine ";
    const Table tree = analysed(line + "tree").tables[0];
    const Table lists = analysed(line + "lists").tables[0];
    for (std::size_t row = 0; row < 2; ++row) {
      for (const char* column : kColumns)
        EXPECT_TRUE(
            agrees(estimate_in(lists, row, column), estimate_in(tree, row, column), kToAHundredth))
            << run << column;
    }
  }
}

// A history needs the time of every flip.
TEST_F(Lattices, HistoriesOfListsHaveTheTimesOfTheirFlips) {
  const std::string line =
      "history --model fa --softness 0.1 --eps 0.5 --sites 300 --t-min 1 --t-max 4 --intervals 1 "
      "--replicas 8000 --engine ";
  const Table tree = analysed(line + "tree").tables[1].where("t", 4.0);
  const Table lists = analysed(line + "lists").tables[1].where("t", 4.0);
  ASSERT_GT(tree.rows.size(), 20U);
  for (std::size_t row = 0; row < tree.rows.size(); ++row)
    EXPECT_TRUE(
        agrees(estimate_in(lists, row, "P"), estimate_in(tree, row, "P"), {.absolute = 0.003}))
        << row;
}

TEST_F(Lattices, AxesGiveEveryNeighbourUpToTheLargestTorus) {
  for (const auto& [dimension, side] : {std::pair{1U, 2U},
                                        {1, 1U << 26},
                                        {1, (1U << 26) - 5},
                                        {2, 2},
                                        {2, 8191},
                                        {2, 8192},
                                        {3, 3},
                                        {3, 406}}) {
    const core::Lattice lattice = Geometry(dimension, true).lattice_with_side(side, 1 << 26);
    for (std::uint32_t stride = 1; stride < lattice.sites; stride *= side) {
      const core::Axis axis = core::Axis::of({stride, side * stride});
      // Both ends of the first two and the last two rows, in the first and in the last ring.
      for (const std::uint32_t ring : {0U, lattice.sites - side * stride}) {
        for (const std::uint32_t row : {0U, 1U, side - 2, side - 1}) {
          for (const std::uint32_t site : {ring + row * stride, ring + (row + 1) * stride - 1}) {
            EXPECT_EQ(axis.behind(site), lattice.neighbours(site, row, stride).behind);
            EXPECT_EQ(axis.ahead(site), lattice.neighbours(site, row, stride).ahead);
          }
        }
      }
    }
  }
}

TEST_F(Lattices, TablesOfPairsAndTheMapAreThoseOfTheSavedSpins) {
  for (const auto& [dimension, side, reach] : {std::array{1U, 2U, 1U},
                                               {1, 4096, 70},
                                               {1, 4099, 2049},
                                               {2, 67, 33},
                                               {2, 64, 9},
                                               {3, 5, 2},
                                               {3, 20, 10}}) {
    const std::vector<Point> points =
        points_for(fmt::format("equilibrium --model fa --eps 0.2 --times 4 --max-distance {} "
                               "--save-spins --dimension {} --sites {}",
                               reach, dimension, side));
    std::vector<Replica> replicas = started(points, 1);
    finish(*any_engine_driver(), replicas);
    const core::SpinJob job = points[0].setup.spin_job();
    const auto* tallies = reinterpret_cast<const std::uint64_t*>(replicas[0].tallies.data());
    const std::uint64_t* flipped = tallies + job.get<core::SavedSpins>().tallies + 3 * job.words();
    std::vector<std::uint64_t> pairs(reach + 1);
    for (unsigned site = 0; site < job.sites(); ++site) {
      for (unsigned stride = 1; stride < job.sites(); stride *= side) {
        const unsigned along = site / stride % side;
        for (unsigned r = 0; r <= reach; ++r) {
          pairs[r] += core::bit_at(flipped, site) &
                      core::bit_at(flipped, site + ((along + r) % side - along) * stride);
        }
      }
      if (dimension != 2) continue;
      ASSERT_EQ(
          core::bit_at(tallies + job.get<core::FlippedCorner>().row(1, site / side), site % side),
          core::bit_at(flipped, site));
    }
    EXPECT_GT(pairs[0], 0U);
    EXPECT_TRUE(
        std::equal(pairs.begin(), pairs.end(), tallies + job.get<core::FlippedPairs>().at(1, 0)))
        << side;
  }
}

TEST_F(Lattices, DefaultTimesReachTheRelaxationOfEveryRule) {
  for (const std::string rule :
       {"--model fa", "--model fa --dimension 2", "--model fa --dimension 3 --facilitation any",
        "--dimension 2", "--dimension 3", "--softness 1e-3", "--right-weight 0.05"}) {
    const Table table = analysed("equilibrium --eps 0.1 --replicas 4 " + rule).tables[0];
    EXPECT_LT(table.numbers("P1").back(), 0.15) << rule;
    EXPECT_LT(table.numbers("P0").back(), 0.2) << rule;
    EXPECT_GT(table.number(table.rows.size() - 14, "P0"), 0.3) << rule;
  }
}

TEST_F(Lattices, AFolderNeverMixesTwoRules) {
  const std::string line = "equilibrium --eps 0.3 --sites 20 --times 3 --no-plot ";
  ASSERT_TRUE(succeeded(cli(line + "--model fa --out fa")));
  EXPECT_TRUE(succeeded(cli(line + "--right-weight 1 --out fa")));
  EXPECT_TRUE(refused(cli(line + "--out fa"), {"--right-weight"}));
  EXPECT_TRUE(refused(cli(line + "--model fa --dimension 2 --out fa"), {"--dimension"}));
  EXPECT_TRUE(refused(cli(line + "--model fa --threshold 2 --out fa"), {"--threshold"}));
  ASSERT_TRUE(succeeded(cli(line + "--model fa --facilitation any --out any")));
  EXPECT_TRUE(refused(cli("merge fa any --out both"), {"--facilitation"}));
  fs::copy("any/batches", "fa/batches",
           fs::copy_options::recursive | fs::copy_options::overwrite_existing);
  EXPECT_TRUE(mentions(cli("status fa").out, {"from another run"}));
  write_file("spins", "10110");
  EXPECT_TRUE(refused(cli("quench --eps 0.1 --dimension 2 --initial spins --out q"),
                      {"--dimension", "--initial has 5"}));
}

}  // namespace
}  // namespace eastsim::test
