#include <gtest/gtest.h>

#include <cmath>
#include <random>

#include "analysis/statistics/decay.hpp"
#include "analysis/statistics/fit.hpp"

namespace eastsim::stats {
namespace {

TEST(Jackknife, OfAMeanIsTheStandardError) {
  Jackknife sums(2);
  for (const double value : {2, 4, 4, 4, 5, 5, 7, 9}) sums.add(std::vector{value, value * value});
  EXPECT_DOUBLE_EQ(sums.mean(0).value, 5);
  EXPECT_NEAR(sums.mean(0).error, std::sqrt(32.0 / 7 / 8), 1e-12);
  EXPECT_DOUBLE_EQ(variance(sums.sums(), 0, 1), 32.0 / 7);
}

TEST(Jackknife, SeesThatARatioOfProportionalValuesIsCertain) {
  Jackknife sums(2);
  for (const double value : {1, 8, 3}) sums.add(std::vector{value, 4 * value});
  EXPECT_EQ(sums.ratio(0, 1).value, 0.25);
  EXPECT_EQ(sums.ratio(0, 1).error, 0);
}

TEST(Jackknife, GivesNoErrorForOneReplica) {
  Jackknife sums(1);
  sums.add(std::vector{3.0});
  EXPECT_EQ(sums.mean(0).value, 3);
  EXPECT_TRUE(std::isnan(sums.mean(0).error));
}

TEST(Jackknife, StaysRightWhenReplicasShareBlocks) {
  constexpr int kReplicas = 50'001;
  std::mt19937 random;
  Jackknife sums(1);
  for (int i = 0; i < kReplicas; ++i) sums.add(std::vector{static_cast<double>(random() % 2)});
  // An error from 1024 blocks is itself uncertain by 1 / sqrt(2048).
  EXPECT_NEAR(sums.mean(0).error * std::sqrt(kReplicas) / 0.5, 1, 4.5 / std::sqrt(2048));
}

// On -2..2 the quadratic's orthogonal polynomial is (2, -1, -2, -1, 2), whose squares sum to 14.
TEST(Fit, RecoversAQuadraticWithItsError) {
  const std::vector<double> x{-2, -1, 0, 1, 2};
  std::vector<Estimate> y;
  y.reserve(x.size());
  for (const double at : x) y.push_back({1 - 2 * at + 0.7 * at * at, 0.1});
  const Polynomial fit = fit_polynomial(x, y, 2);
  EXPECT_NEAR(fit.coefficients[0].value, 1, 1e-12);
  EXPECT_NEAR(fit.coefficients[1].value, -2, 1e-12);
  EXPECT_NEAR(fit.coefficients[2].value, 0.7, 1e-12);
  EXPECT_NEAR(fit.coefficients[2].error, 0.1 / std::sqrt(14), 1e-12);
}

TEST(Fit, RecoversAStretchedExponential) {
  std::vector<double> times{0};
  std::vector<double> decay{1};
  for (int k = 0; k < 20; ++k) {
    times.push_back(std::exp2(k));
    decay.push_back(std::exp(-std::pow(times.back() / 700, 0.4)));
  }
  EXPECT_NEAR(relaxation_time(times, decay), 700, 1e-9);
  EXPECT_NEAR(fit_stretching(times, decay).exponent, 0.4, 1e-12);
  // This ends at 0.13.
  EXPECT_NEAR(fit_stretching(times, std::span(decay).first(14)).exponent, 0.4, 1e-12);
  EXPECT_TRUE(std::isnan(relaxation_time(times, std::span(decay).first(8))));
}

TEST(Fit, TheStretchDoesNotJumpAsASampleCrossesItsLimits) {
  const std::vector<double> times{1, 2, 4, 8, 16, 32};
  for (const auto& [sample, limit] : {std::pair{1, 0.9}, {4, 0.1}}) {
    std::vector<double> decay{0.97, 0.9, 0.6, 0.45, 0.1, 0.02};
    decay[sample] = limit + 1e-9;
    const double above = fit_stretching(times, decay).exponent;
    decay[sample] = limit - 1e-9;
    EXPECT_NEAR(fit_stretching(times, decay).exponent, above, 1e-7);
  }
}

}  // namespace
}  // namespace eastsim::stats
