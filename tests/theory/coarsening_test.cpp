#include "theory/coarsening.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "tests/support/physics.hpp"
#include "tests/support/reference.hpp"

namespace eastsim::test {
namespace {

TEST(Coarsening, MatchesTheReference) {
  for (const double a : {2.0, 1.5}) {
    const Table shares = exact_table(fmt::format("coarsening --stages 8 --a {}", a));
    const Table means = exact_table(fmt::format("coarsening --stages 8 --a {} --means", a));
    EXPECT_GE(std::ranges::min(shares.numbers("P")), 0);
    for (const CoarseningValue& value : kCoarseningValues) {
      if (value.a != a) continue;
      const Table stage = shares.where("n", value.stage);
      EXPECT_TRUE(close(stage.where("d", value.length).number(0, "P"), value.share, 1e-9));
      EXPECT_TRUE(
          close(means.where("n", value.stage).number(0, "mean_length"), value.mean_length, 1e-9));
    }
  }
}

/// One stage as the paper writes it, G' = 1 + (G - 1) exp H, by plain convolution.
void remove_length(std::vector<long double>& g, std::size_t length) {
  const long double active = g[length];
  std::vector<long double> term = g;
  term[0] = -1;
  for (std::size_t power = 1; power * length < g.size(); ++power) {
    for (long double& value : term) value *= active / power;
    for (std::size_t d = power * length; d < g.size(); ++d) g[d] += term[d - power * length];
  }
}

TEST(Coarsening, FromAnyStartIsThePapersRecursion) {
  // These sum to exactly 1, which the plain recursion needs for its tail.
  const std::vector<double> start{0.0625, 0, 0.5, 0.1875, 0, 0, 0.25};
  std::vector<long double> g(1500);
  std::ranges::copy(start, g.begin() + 1);
  theory::Coarsening coarsening(start);
  for (std::size_t removed = 1; removed <= 100; ++removed) {
    remove_length(g, removed);
    if (removed % 33 != 1) continue;
    const std::vector<double> shares = coarsening.distribution(removed, 400);
    ASSERT_GT(shares.size(), 2 * removed);
    long double mean = 0;
    for (std::size_t d = 1; d < g.size(); ++d) mean += d * g[d];
    EXPECT_TRUE(close(coarsening.mean_length(removed), static_cast<double>(mean), 1e-9));
    for (std::size_t d = 1; d <= shares.size(); ++d) {
      const auto expected = static_cast<double>(g[d]);
      ASSERT_NEAR(shares[d - 1], expected, shares[d - 1] == 0 ? 1e-9 : 1e-9 * expected) << d;
    }
  }
}

// While length d is active, its share from T = infinity is (1 - 2^-d) / d.
TEST(Coarsening, PasteAllTakesOneLengthAStage) {
  const Table shares = exact_table("coarsening --stages 40 --a 1 --max-length 41");
  for (const double stage : {1, 2, 7, 40}) {
    const Table now = shares.where("n", stage);
    EXPECT_EQ(now.where("d", stage).number(0, "P"), 0);
    EXPECT_TRUE(close(now.where("d", stage + 1).number(0, "P"),
                      (1 - std::exp2(-stage - 1)) / (stage + 1), 1e-9));
  }
}

// Published values of Dickman's function, which is x P(x) at x - 1.
TEST(Scaling, IsDickmansFunction) {
  for (const auto& [x, rho] : {std::pair{1.0, 1.0},
                               {1.7, 1.0},
                               {2.5, 1 - std::log(1.5)},
                               {3.0, 0.306852819440055},
                               {4.0, 4.86083882911316e-2},
                               {6.0, 3.54724700456040e-4},
                               {11.0, 2.77017183772596e-11}}) {
    EXPECT_TRUE(close(x * theory::scaling_function(x), rho, 1e-12)) << x;
  }
  EXPECT_EQ(theory::scaling_function(0.99), 0);
}

// Between those values: u rho(u) is the integral of rho from u - 1 to u.
TEST(Scaling, ObeysItsIntegralEquation) {
  const auto rho = [](double u) { return (u + 1) * theory::scaling_function(u + 1); };
  constexpr int kSteps = 2000;
  for (const double u : {2.3, 4.75, 8.6}) {
    double simpson = rho(u - 1) + rho(u);
    for (int k = 1; k < kSteps; ++k) simpson += (k % 2 == 1 ? 4 : 2) * rho(u - 1.0 * k / kSteps);
    EXPECT_TRUE(close(u * rho(u), simpson / (3 * kSteps), 1e-10)) << u;
  }
}

// The lattice leaves corrections of one part in the shortest length.
TEST(Scaling, IsTheLimitOfEveryFamily) {
  for (const auto& [a, stages] : {std::pair{2.0, 11}, {1.5, 18}, {1.1, 74}}) {
    const double unit = std::pow(a, stages - 1);
    const std::string line = fmt::format("coarsening --a {} --stages {}", a, stages);
    const Table last = exact_table(line + " --max-length 5000").where("n", 1.0 * stages);
    for (const double x : {1.2, 1.9, 2.5, 3.5, 4.5}) {
      const double d = std::round(x * unit);
      EXPECT_NEAR(unit * last.where("d", d).number(0, "P"), theory::scaling_function(d / unit),
                  1 / unit);
    }
    EXPECT_TRUE(close(exact_table(line + " --means").numbers("mean_scaled").back(),
                      std::exp(std::numbers::egamma), 1 / unit));
  }
}

}  // namespace
}  // namespace eastsim::test
