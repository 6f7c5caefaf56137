// A speedup means something only if the baseline simulates the same model.
#include "bench/baselines.hpp"

#include "model/graphs/random_regular.hpp"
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

// A site flips at the rate 2 c <f>. Here c is 1/2, and <f> is the share of patterns that allow a
// flip.
TEST(Baselines, FlipAtTheEquilibriumRateOfEachRule) {
  std::vector<std::uint32_t> graph(std::size_t{4} * 1600);
  draw_regular_graph({1}, 0, 4, graph);
  const auto rate_of = [](const std::function<std::uint64_t(unsigned)>& flips) {
    return mean_over_seeds(
        400, [&](unsigned seed) { return static_cast<double>(flips(seed)) / 1600 / 10; });
  };
  EXPECT_TRUE(agrees(
      rate_of([](unsigned seed) { return baseline::class_lists_cooperative(1, 40, 10, seed); }),
      11.0 / 16));
  EXPECT_TRUE(agrees(
      rate_of([](unsigned seed) { return baseline::class_lists_duarte(1, 40, 10, seed); }), 0.5));
  EXPECT_TRUE(
      agrees(rate_of([](unsigned seed) { return baseline::class_lists_spiral(1, 40, 10, seed); }),
             49.0 / 256));
  EXPECT_TRUE(agrees(
      rate_of([&](unsigned seed) { return baseline::class_lists_bethe(1, graph, 10, seed); }),
      11.0 / 16));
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
