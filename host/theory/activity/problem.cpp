#include "theory/activity/problem.hpp"

#include <numeric>
#include <utility>

namespace eastsim::activity {

LoneSpin Problem::lone_spin() const {
  const double square = hop() * hop();
  const double tilt = (1 - eps) / 2;
  const double root = std::sqrt(tilt * tilt + square);
  return {.theta = eps * std::expm1(-2 * s) / (root + (1 + eps) / 2),
          .flips = square / root,
          .variance = square / root * (2 - square / (root * root)),
          .up = tilt > 0 ? square / (2 * root * (root + tilt)) : (root - tilt) / (2 * root)};
}

double Solution::density() const {
  if (profile.empty()) return kNone;
  return std::accumulate(profile.begin(), profile.end(), 0.0) / static_cast<double>(profile.size());
}

double Solution::rate(double s) const {
  const double difference = -theta - s * flips;
  const double parabola = s * s * variance / 2;
  const double least = kParabolicRate * std::abs(theta);
  if (s == 0 || std::isnan(difference)) return s == 0 ? 0 : kNone;
  // Deep in the inactive phase the variance is small too, but the difference is not.
  return difference > 10 * least || parabola > least ? difference : parabola;
}

Solution SiteSums::solution(std::vector<double> profile) const {
  const LoneSpin lone = problem_.lone_spin();
  if (problem_.has_lone_spin()) profile.push_back(lone.up);
  const double unbiased = 2 * std::sqrt(problem_.eps) * product_;
  const double flips = std::exp(-problem_.s) * unbiased;
  // Probability is conserved at s = 0, where the sum is rounding alone.
  const double theta =
      problem_.s == 0 ? 0 : std::expm1(-problem_.s) * unbiased - imbalance_ + lone_ * lone.theta;
  return {theta, flips + lone_ * lone.flips, flips + lone_ * lone.variance, std::move(profile)};
}

}  // namespace eastsim::activity
