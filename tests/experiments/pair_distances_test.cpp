// G4 at distances with gaps, against plain sums over all distances.
#include "experiments/equilibrium/pair_distances.hpp"

#include <cmath>

#include "model/setup/listed_chain.hpp"
#include "tests/support/physics.hpp"

namespace eastsim::test {
namespace {

TEST(PairDistances, HaveGapsOnlyBeyondTheLimitOfTheExactEngines) {
  EXPECT_EQ(pair_distances_up_to(65536).size(), 65537U);
  for (const double longest : {65537.0, 1e15}) {
    const std::vector<std::int64_t> distances = pair_distances_up_to(longest);
    EXPECT_EQ(distances.back(), longest);
    EXPECT_GT(distances.size(), 100U);
    EXPECT_LT(distances.size(), 600U);
  }
}

TEST(PairDistances, WeightsGiveTheTransformOfAnExponential) {
  const std::vector<std::int64_t> distances = pair_distances_up_to(1e15);
  for (const double length : {3.0, 1e4, 1e12}) {
    for (const double wave_number : {0.0, 0.1 / length, 1 / length}) {
      const std::vector<double> weights = transform_weights(distances, wave_number);
      double sum = 0;
      for (std::size_t i = 0; i < distances.size(); ++i)
        sum += weights[i] * std::exp(-static_cast<double>(distances[i]) / length);
      const double exact =
          std::sinh(1 / length) / 2 /
          (std::pow(std::sinh(0.5 / length), 2) + std::pow(std::sin(wave_number / 2), 2));
      EXPECT_TRUE(close(sum, exact, 1e-3)) << length << " " << wave_number;
    }
  }
}

TEST(PairDistances, PairsFromIntervalsAreTheOverlapsOfThoseIntervals) {
  constexpr std::int64_t kUnit = 1'000'000'000'000;
  const std::vector<Point> points = points_for(
      "equilibrium --eps 1e-12 --engine doubling --sites 1e17 --times 1 --max-distance 1e15");
  const eastsim::Setup& setup = points[0].setup;
  std::vector<SiteInterval> flipped;
  flipped.reserve(310);
  for (std::int64_t i = 0; i < 310; ++i)
    flipped.push_back({329 * i * kUnit + i, (329 * i + 1 + i % 97) * kUnit});
  Replica replica = start_replica(setup, 0);
  take_listed_sample({{}, flipped, counter_for({})}, replica);
  for (std::uint32_t index = 0; index < setup.pair_distances.size(); index += 7) {
    const std::int64_t distance = setup.pair_distances[index];
    std::int64_t pairs = 0;
    for (const SiteInterval& left : flipped) {
      for (const SiteInterval& right : flipped) {
        const std::int64_t end = std::min({left.end, right.end - distance, 100'000 * kUnit});
        pairs += std::max<std::int64_t>(0, end - std::max(left.first, right.first - distance));
      }
    }
    ASSERT_EQ(replica.tallies[setup.spin_job().get<core::FlippedPairs>().at(0, index)], pairs)
        << distance;
  }
}

}  // namespace
}  // namespace eastsim::test
