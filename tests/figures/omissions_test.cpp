// A figure shows what was asked for, or says what it leaves out, and draws nothing that is untrue.
#include <array>

#include "experiments/run_figures.hpp"
#include "plan/terms.hpp"
#include "tests/support/physics.hpp"
#include "tests/support/program.hpp"

namespace eastsim::test {
namespace {

plot::Figure figure_named(const std::string& name, const std::string& line) {
  for (const plot::Figure& figure : figures_of(plan_of(line), analysed(line).tables)) {
    if (figure.name == name) return plot::with_axis_limits(figure);
  }
  throw std::out_of_range(name);
}

std::string key_of(const plot::Figure& figure) {
  std::string key;
  for (const plot::Curve& curve : figure.panels.at(0).curves) key += curve.title + '\n';
  return key;
}

const std::string kSparseQuench =
    "quench --temperature 0.15 --sites 4096 --replicas 16 --engine lanes --waiting-times 0,10 "
    "--times ";

TEST(Omissions, AFewTimesAreAllDrawn) {
  for (const std::string name : {"response", "domains"}) {
    const plot::Figure figure = figure_named(name, kSparseQuench + "1e2,1e4,1e6");
    EXPECT_TRUE(mentions(key_of(figure), {"= 100", "10^{4}", "10^{6}"})) << name;
    EXPECT_TRUE(figure.omissions.empty());
  }
}

TEST(Omissions, TheKeyNamesOnlyTheFlipsThatWereTimed) {
  const std::string passage = "passage --eps 0.5 --distances 1,2 --replicas 8 --flip ";
  for (const auto& [timed, other] : {std::pair{"up", "down-flip"}, {"down", "up-flip"}}) {
    const std::string key = key_of(figure_named("passage", passage + timed));
    EXPECT_TRUE(mentions(key, {timed + std::string("-flip")}));
    EXPECT_EQ(key.find(other), std::string::npos) << key;
  }
}

TEST(Omissions, AChoiceAmongManyTimesIsInTheTitle) {
  for (const auto& [name, line, choice] : std::vector<std::array<std::string, 3>>{
           {"response", kSparseQuench + "10:1e5:20", "2 of 20 times"},
           {"spatial", "equilibrium --eps 0.5 --sites 99 --max-distance 9 --times 1..8",
            "5 of 8 times"},
           {"history", "history --eps 0.5 --sites 99 --intervals 20", "12 of 20 intervals"},
           {"lengths", "superdomain --ratio 1 --size 999 --dr 0,0.2,0.4,0.6,0.8",
            "4 of 5 steps"}}) {
    const plot::Figure figure = figure_named(name, line);
    EXPECT_TRUE(mentions(figure.caption, {choice}));
    EXPECT_EQ(figure.omissions.size(), 1U) << name;
  }
}

TEST(Omissions, ACurveWithNoValuesStaysInTheKeyAndALonePointIsSeen) {
  const plot::Figure figure =
      figure_named("staircase", "quench --eps 0.1,0 --sites 99 --times 1,10");
  EXPECT_TRUE(mentions(key_of(figure), {"ε = 0: no values"}));
  const plot::Figure lone =
      figure_named("relaxation", "equilibrium --eps 0.5 --sites 99 --times 0,3");
  EXPECT_EQ(lone.omissions, std::vector<std::string>{plot::kZeroIsHidden});
  for (const plot::Curve& curve : lone.panels.at(0).curves)
    EXPECT_FALSE(curve.mark == plot::Mark::line && curve.data.size() == 1);
}

TEST(Omissions, TheStaircaseOfTheTheoryHasNoDiagonalsAndSkipsAPlateauWithNoSample) {
  for (const std::string name : {"twotime", "density", "staircase"}) {
    const auto nu = [&](double x) { return name == "staircase" ? x : 0.15 * std::log(x); };
    int treads = 0;
    // These times lie on the first, the second and the fourth plateau.
    const plot::Figure figure = figure_named(name,
                                             "quench --temperature 0.15 --sites 256 --replicas 2 "
                                             "--waiting-times 0,10 --times 1e2,1e4,1e9");
    for (const plot::Curve& curve : figure.panels.at(0).curves) {
      for (std::size_t i = 1; curve.mark == plot::Mark::line && i < curve.data.size(); ++i) {
        const plot::Datum& from = curve.data[i - 1];
        const plot::Datum& to = curve.data[i];
        treads += from.y == to.y ? 1 : 0;
        EXPECT_TRUE(from.y == to.y || (from.x == to.x && std::abs(nu(to.x) - 1) < 1e-9)) << name;
        EXPECT_FALSE(nu(from.x) < 2.5 && nu(to.x) > 2.5) << name;
      }
    }
    EXPECT_GE(treads, 3) << name;
  }
}

TEST(Omissions, AFitIsDrawnOnlyIfItsChiSquaredAcceptsIt) {
  // Softness caps tau, which no parabola does.
  const plot::Figure soft =
      figure_named("tau",
                   "equilibrium --softness 1e-2 --eps 1,0.5,0.2,0.1,0.03,0.01 --replicas 8 --sites "
                   "8192 --t-max 2e3 --engine lists");
  EXPECT_FALSE(mentions(key_of(soft), {"exp("}));
  EXPECT_TRUE(mentions(soft.omissions.at(0) + soft.omissions.back(), {"chi2 rejects"}));
  const std::string east = "equilibrium --eps 0.5,0.4,0.3,0.25 --sites 512 --replicas ";
  EXPECT_TRUE(mentions(key_of(figure_named("tau", east + "8")), {"exp(*a + b/T"}));
  EXPECT_FALSE(mentions(key_of(figure_named("tau", east + "4")), {"exp(*a + b/T"}));
}

}  // namespace
}  // namespace eastsim::test
