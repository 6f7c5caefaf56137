#include "theory/activity/problem.hpp"

#include <numeric>
#include <utility>

namespace eastsim::activity {

namespace {

/// 1 - (1 + s) exp(-s), which is the rate function of a Poisson process of unit rate.
double poisson_rate(double s) {
  if (std::abs(s) < 1e-3) return s * s * (1.0 / 2 - s * (1.0 / 3 - s * (1.0 / 8 - s / 30)));
  return -std::expm1(-s) - s * std::exp(-s);
}

}  // namespace

LoneSpin Problem::lone_spin() const {
  const double square = hop() * hop();
  const double tilt = (1 - eps) / 2;
  const double root = std::sqrt(tilt * tilt + square);
  const double unbiased_hop = std::sqrt(eps);
  // The sine of the angle by which the bias turns the spin's state away from equilibrium.
  const double turn = std::sin(
      std::atan2(tilt * unbiased_hop * std::expm1(-s), tilt * tilt + hop() * unbiased_hop) / 2);
  return {.theta = eps * std::expm1(-2 * s) / (root + (1 + eps) / 2),
          .flips = square / root,
          .variance = square / root * (2 - square / (root * root)),
          .up = tilt > 0 ? square / (2 * root * (root + tilt)) : (root - tilt) / (2 * root),
          .rate = (1 + eps) * turn * turn + unbiased_hop * hop() / root * poisson_rate(s)};
}

double Solution::density() const {
  if (profile.empty()) return kNone;
  return std::accumulate(profile.begin(), profile.end(), 0.0) / static_cast<double>(profile.size());
}

Solution SiteSums::solution(std::vector<double> profile) const {
  const LoneSpin lone = problem_.lone_spin();
  if (problem_.has_lone_spin()) profile.push_back(lone.up);
  const double unbiased = 2 * std::sqrt(problem_.eps) * product_;
  const double flips = std::exp(-problem_.s) * unbiased;
  // Probability is conserved at s = 0, where the sum is rounding alone.
  const double theta =
      problem_.s == 0 ? 0 : std::expm1(-problem_.s) * unbiased - imbalance_ + lone_ * lone.theta;
  // These terms are all positive, whereas -theta and s times the flips nearly cancel at small s.
  const double rate =
      problem_.s == 0 ? 0 : imbalance_ + unbiased * poisson_rate(problem_.s) + lone_ * lone.rate;
  return {theta, flips + lone_ * lone.flips, flips + lone_ * lone.variance, rate,
          std::move(profile)};
}

}  // namespace eastsim::activity
