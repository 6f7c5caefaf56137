// A speedup means something only if the baseline simulates the same model.
#include "bench/baselines.hpp"

#include "tests/support/physics.hpp"
#include "tests/support/reference.hpp"

namespace eastsim::test {
namespace {

stats::Estimate mean_over_seeds(unsigned seeds, const std::function<double(unsigned)>& sample) {
  stats::Jackknife sums(1);
  for (unsigned seed = 1; seed <= seeds; ++seed) sums.add(std::vector{sample(seed)});
  return sums.mean(0);
}

TEST(Baselines, FlipAtTheEquilibriumRate) {
  for (const auto simulate :
       {baseline::class_lists_equilibrium, baseline::binary_tree_equilibrium}) {
    const auto flips = [&](unsigned seed) {
      return static_cast<double>(simulate(0.25, 5000, 20, seed));
    };
    EXPECT_TRUE(agrees(mean_over_seeds(500, flips), 2 * 0.2 * 0.2 * 5000 * 20));
  }
}

TEST(Baselines, PassInTheExactMeanTime) {
  const auto time = [](unsigned seed) { return baseline::class_lists_passage(0.3, 5, seed).time; };
  EXPECT_TRUE(agrees(mean_over_seeds(40'000, time), 112.1030268745));
}

TEST(Baselines, GiveTheReferenceSuperdomains) {
  const auto persistence = [](unsigned seed) {
    return baseline::priority_queue_superdomains(20'000, 2, seed).persistent_down;
  };
  EXPECT_TRUE(agrees(mean_over_seeds(64, persistence), kSuperdomainValues[2].persistent_down));
}

}  // namespace
}  // namespace eastsim::test
