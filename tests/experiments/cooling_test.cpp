// Default ramps, and what is said of given ones.
#include <fmt/format.h>

#include <cmath>

#include "experiments/spin_sweep.hpp"
#include "tests/support/physics.hpp"
#include "tests/support/program.hpp"

namespace eastsim::test {
namespace {

/// Of a smooth ramp at a rate of 1e-2, from the master equation of an open chain of 13 sites.
constexpr double kFrozenTemperature = 0.6708;

TEST(Ramps, FreezeInWhatASmoothOneDoes) {
  for (const char* flags :
       {"", " --to-temperature 0.1", " --to-temperature 0 --from-temperature 20"}) {
    const std::string line =
        fmt::format("cooling --rates 1e-2 --engine lanes --replicas 400{}", flags);
    const Analysis analysis = analysed(line);
    EXPECT_TRUE(agrees(estimate_in(analysis.summary, 0, "T_fictive"), kFrozenTemperature,
                       {.relative = 0.01}))
        << line;
    EXPECT_EQ(analysis.warnings + advice_on(plan_of(line)), Words()) << line;
  }
}

// A sudden quench from T = infinity leaves a density of exp(-1/2) / 2.
TEST(Ramps, TheFastestIsAQuench) {
  const Table summary = analysed("cooling --rates 1e6 --replicas 200").summary;
  EXPECT_TRUE(agrees(estimate_in(summary, 0, "T_fictive"), 1 / std::log(2 * std::exp(0.5) - 1)));
}

TEST(Ramps, ByDefaultDependOnNeitherTheStartNorTheSteps) {
  for (const char* flags :
       {"--rates 1 --engine lanes", "--rates 1e-4 --engine lanes", "--rates 1e-3 --model fa",
        "--rates 0.1 --model fa --dimension 2", "--rates 1e-2 --dimension 3"}) {
    const std::string line = fmt::format("cooling --replicas 32 {}", flags);
    const Analysis usual = analysed(line);
    EXPECT_TRUE(agrees(estimate_in(usual.tables[0], 0, "density"),
                       usual.tables[0].number(0, "density_eq")));
    EXPECT_EQ(advice_on(plan_of(line)), Words());
    const Analysis finer = analysed(fmt::format("{} --steps 250 --from-temperature {}", line,
                                                1.3 * usual.summary.number(0, "T_from")),
                                    {}, 2);
    EXPECT_TRUE(agrees(estimate_in(usual.summary, 0, "T_fictive"),
                       estimate_in(finer.summary, 0, "T_fictive")))
        << line;
  }
}

TEST(Ramps, AnEndThatIsNotFrozenHasNoFictiveTemperature) {
  for (const auto& [flags, flag] : std::map<std::string, std::string>{
           {"--rates 1e-2 --to-temperature 0.5", "--to-temperature"},
           {"--rates 1e-2 --to-temperature 2", "--to-temperature"},
           {"--rates 100 --from-temperature 1 --to-temperature 0.1", "--to-temperature"},
           {"--rates 1e-3 --model fa --to-temperature 0.35", "--to-temperature"},
           {"--rates 1e-2 --softness 0.01", "--softness"}}) {
    const Analysis analysis = analysed("cooling --replicas 16 " + flags);
    EXPECT_TRUE(std::isnan(analysis.summary.number(0, "T_fictive"))) << flags;
    EXPECT_TRUE(mentions(analysis.warnings.at(0), {"T_fictive is empty", flag})) << flags;
  }
}

TEST(Ramps, ALateStartAndCoarseStepsAreToldApart) {
  const Words coarse = advice_on(plan_of("cooling --rates 1e-2 --from-temperature 55 --steps 25"));
  ASSERT_EQ(coarse.size(), 1U);
  EXPECT_TRUE(mentions(coarse[0], {"too coarse", "--steps"}));
  const Words late = advice_on(plan_of("cooling --rates 1e-5 --from-temperature 0.4"));
  ASSERT_EQ(late.size(), 1U);
  EXPECT_TRUE(mentions(late[0], {"out of equilibrium", "--from-temperature"}));
}

TEST(Ramps, InEquilibriumBothLegsHaveTheHeatCapacityAtTMid) {
  const Table table = analysed(
                          "cooling --rates 2e-4 --from-temperature 2 --to-temperature 1 --steps 4 "
                          "--reheat --engine lanes --replicas 400")
                          .tables[0];
  EXPECT_EQ(table.numbers("T_mid"),
            (std::vector{1.875, 1.625, 1.375, 1.125, 1.125, 1.375, 1.625, 1.875}));
  for (std::size_t row = 0; row < table.rows.size(); ++row) {
    const double beta = 1 / table.number(row, "T_mid");
    EXPECT_TRUE(agrees(estimate_in(table, row, "heat_capacity"),
                       std::pow(beta / (2 * std::cosh(beta / 2)), 2), kToAHundredth));
  }
}

TEST(Ramps, ARateHasItsOwnDefaultsWhateverTheOthers) {
  const Point alone = points_for("cooling --rates 1e-3").at(0);
  const std::vector<Point> both = points_for("cooling --rates 1,1e-3");
  EXPECT_NE(both[0].setup.samples(), both[1].setup.samples());
  EXPECT_EQ(alone.setup.fingerprint, both[1].setup.fingerprint);
}

// A hotter start with the same steps has fallen behind by the time that it gets there.
TEST(Ramps, StepsThatRememberTheStartAreMarked) {
  const auto step_below_two = [](double start) {
    const std::string line = fmt::format(
        "cooling --rates 0.03 --from-temperature {} --to-temperature 1.75 --steps {} --engine "
        "lanes --replicas 1000",
        start, 4 * (start - 1.75));
    return analysed(line).tables[0].where("T", 1.75);
  };
  const auto capacity = [](const Table& step) { return estimate_in(step, 0, "heat_capacity"); };
  const Table first = step_below_two(2);
  const Table later = step_below_two(5);
  EXPECT_EQ(first.number(0, "remembers_start"), 1);
  EXPECT_TRUE(disagrees(capacity(first), capacity(later)));
  EXPECT_EQ(later.number(0, "remembers_start"), 0);
  EXPECT_TRUE(agrees(capacity(later), capacity(step_below_two(8)), {.relative = 0.15}));
}

}  // namespace
}  // namespace eastsim::test
