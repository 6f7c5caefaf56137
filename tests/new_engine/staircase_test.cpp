// An approximate engine with limits of its own needs nothing but its folder and its entry.
#include <cmath>

#include "base/files.hpp"
#include "tests/support/physics.hpp"
#include "tests/support/program.hpp"

namespace eastsim::test {
namespace {

class NewEngine : public InScratchFolder {
 protected:
  static Finished program(const std::string& line) {
    return run({command(EASTSIM_BUILD "/eastsim-with-staircase", line + " --no-plot")});
  }

  static Table table_of(const std::string& line, const std::string& name) {
    const Finished finished = program(line + " --engine staircase --out run");
    EXPECT_TRUE(succeeded(finished));
    EXPECT_TRUE(mentions(finished.err, {"staircase engine (approximate: it takes the limit"}));
    return parse_table(read_file("run/" + name + ".csv"));
  }
};

TEST_F(NewEngine, GivesThePlateausOfTheRecursionAtItsLeastEps) {
  const Table density = table_of("quench --eps 1e-12 --sites 3e4 --times 1e6,1e18,1e30", "density");
  ASSERT_EQ(density.rows.size(), 3U);
  for (std::size_t row = 0; row < 3; ++row)
    EXPECT_TRUE(agrees(estimate_in(density, row, "mean_length"),
                       density.number(row, "mean_length_theory")));
}

TEST_F(NewEngine, MeasuresFarMoreSitesThanFitIn32Bits) {
  const Table relaxation = table_of("equilibrium --eps 1e-12 --times 1e280", "relaxation");
  EXPECT_TRUE(
      mentions(read_file("run/manifest.json"), {"\"sites\": 10000000000000000", "approximate"}));
  EXPECT_TRUE(agrees(estimate_in(relaxation, 0, "density"), 1e-12));
  EXPECT_EQ(relaxation.number(0, "P0"), 1);
}

TEST_F(NewEngine, TimesPassagesOverDistancesBeyond32Bits) {
  const Table passage = table_of("passage --eps 1e-3 --distances 2^40 --samples 1e4", "passage");
  ASSERT_EQ(passage.rows.size(), 2U);
  EXPECT_EQ(passage.number(0, "d"), 0x1p40);
  EXPECT_TRUE(agrees(estimate_in(passage, 0, "mean"), 1e120));
}

TEST_F(NewEngine, WidensNoOtherEnginesLimits) {
  for (const std::string line :
       {"equilibrium --eps 1e-9", "quench --temperature 0.05 --engine zones",
        "quench --eps 0.1 --eps0 1e-9", "equilibrium --eps 0.01 --sites 1e10 --engine replay",
        "passage --eps 0.1 --distances 1e6"})
    EXPECT_TRUE(refused(program(line + " --out run"), {"is beyond"})) << line;
  EXPECT_TRUE(refused(program("history --eps 1e-9 --out run"), {"--eps", "1e-06"}));
  EXPECT_TRUE(
      refused(program("history --eps 1e-4 --engine staircase --out run"), {"cannot run history"}));
  EXPECT_TRUE(refused(program("quench --eps 0.1 --engine staircase --out run"),
                      {"from eps = 1e-12 to eps = 0.001"}));
  EXPECT_FALSE(fs::exists("run"));

  const std::string passage =
      "passage --eps 0.01 --distances 3 --replicas 2 --engine replay --out ";
  ASSERT_TRUE(succeeded(program(passage + "with")));
  ASSERT_TRUE(succeeded(cli(passage + "without --no-plot")));
  EXPECT_EQ(read_file("with/manifest.json"), read_file("without/manifest.json"));
}

TEST_F(NewEngine, SharesNoFolderWithAnotherApproximateEngine) {
  const std::string line = "quench --sites 100 --times 10 --replicas 2 --eps ";
  ASSERT_TRUE(succeeded(program(line + "1e-3 --engine staircase --out first")));
  ASSERT_TRUE(succeeded(program(line + "1e-2 --engine replay --out second")));
  EXPECT_TRUE(
      refused(program("merge first second --out both"), {"--engine", "staircase", "replay"}));
  EXPECT_TRUE(refused(program(line + "1e-3 --out first"), {"--engine"}));
}

}  // namespace
}  // namespace eastsim::test
