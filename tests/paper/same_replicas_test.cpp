// The errors of claims that combine values of one run.
#include "paper/same_replicas.hpp"

#include <cmath>

#include "tests/support/physics.hpp"
#include "tests/support/program.hpp"

namespace eastsim::test {
namespace {

using Claims = InScratchFolder;

// At first, C and P1 both mostly count the spins that stay up.
TEST_F(Claims, ADifferenceHasTheScatterOfItsSeeds) {
  constexpr int kSeeds = 300;
  const Table exact = exact_table("ring --eps 0.3 --sites 10 --times 3");
  const double truth = exact.number(0, "C") - exact.number(0, "P1");
  double scatter = 0;
  double claimed = 0;
  double if_independent = 0;
  for (std::uint64_t seed = 1; seed <= kSeeds; ++seed) {
    const fs::path out = std::to_string(seed);
    const Request request{"equilibrium",
                          {{{"eps", {0.3}}, {"sites", {10}}, {"times", {3}}, {"replicas", {200}}}},
                          seed};
    const Table row =
        simulate(request, {.out = out, .backend = "cpu", .threads = 1, .plots = false}).tables[0];
    const stats::Estimate difference =
        paper::SameReplicas(out, 0.3).relaxation_difference("C", "P1", 3);
    ASSERT_NEAR(difference.value, row.number(0, "C") - row.number(0, "P1"), 1e-12);
    scatter += std::pow(difference.value - truth, 2);
    claimed += std::pow(difference.error, 2);
    if_independent += std::pow(row.number(0, "C_err"), 2) + std::pow(row.number(0, "P1_err"), 2);
  }
  const double error = 1 / std::sqrt(2.0 * kSeeds);
  EXPECT_TRUE(agrees({std::sqrt(scatter / claimed), error}, 1, {.relative = 0.2}));
  EXPECT_TRUE(disagrees({std::sqrt(scatter / if_independent), error}, 1));
}

}  // namespace
}  // namespace eastsim::test
