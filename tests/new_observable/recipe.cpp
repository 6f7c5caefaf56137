// An observable that is added as docs/architecture.md says, at the very end of the list.
#include <gtest/gtest.h>

#include <cmath>

#include "analysis/sums.hpp"
#include "engines/lanes/driver.hpp"
#include "experiments/spin_sweep.hpp"

namespace eastsim {
namespace {

TEST(NewObservable, GetsItsMeanAndItsErrorBar) {
  constexpr std::uint32_t kSites = 100;
  constexpr std::uint64_t kReplicas = 4000;
  constexpr double kEps = 0.5;
  constexpr double c = kEps / (1 + kEps);
  core::SpinJob job{};
  job.rates = core::make_rates(kEps, true);
  job.lattice = {kSites, true};
  job.schedule.samples = 2;
  job.segment_sites = core::kLongestSegment;
  Point point{"ring", kEps, {.job = job, .schedule = {0, 1}, .start_density = c}};
  // The others that are on come before it in the list, and have each of the roles.
  measure<core::SiteCounts>(point).samples = 2;
  measure<core::FlippedPairs>(point).distances = 3;
  measure<core::SavedSpins>(point).samples = 2;
  measure<core::UpPairs>(point).samples = 2;
  point.setup.lay_out();

  std::vector<Replica> replicas = start_replicas(point.setup, kReplicas);
  cpu::LaneDriver driver;
  finish(driver, replicas);
  const stats::Jackknife sums = sum_tallies(point, [&](const Point&, const auto& visit) {
    for (const Replica& replica : replicas) visit(replica.tallies);
  });
  const stats::Estimate pairs = sums.mean(measure<core::UpPairs>(point).at(1));

  // In equilibrium spins are independent, and a pair shares a spin with two others.
  const double variance = kSites * (c * c + 2 * c * c * c - 3 * c * c * c * c);
  const double error = std::sqrt(variance / kReplicas);
  EXPECT_NEAR(pairs.value, kSites * c * c, 4.5 * error);
  // A jackknife of 1024 blocks knows its error to 1 / sqrt(2048).
  EXPECT_NEAR(pairs.error / error, 1, 4.5 / std::sqrt(2048));
}

}  // namespace
}  // namespace eastsim
