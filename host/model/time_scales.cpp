#include "model/time_scales.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "model/scales.hpp"

namespace eastsim {
namespace {

/// Passing one equilibrium domain takes about tau. After that, the front passes a quarter of a
/// domain in each tau.
double relaxation_times_to_pass(double domains) {
  return std::min(std::pow(domains, 2.5), 4 * domains - 2);
}

double reach_by(double (*passage_time)(double, double), double eps, double time) {
  double low = 0;
  double high = 400;
  for (int halving = 0; halving < 32; ++halving) {
    const double middle = (low + high) / 2;
    (passage_time(eps, std::exp2(middle)) < time ? low : high) = middle;
  }
  return std::exp2(low);
}

double density_at_reach(double eps, double start, double reach) {
  const double c = up_density(eps);
  return start > c ? std::clamp(0.5 / reach, c, start) : std::min(c, start * (1 + c * reach));
}

}  // namespace

double warm_relaxation_time(double eps) {
  const double x = std::log(1 + 1 / eps);
  return std::exp(x * (1.3 + 1.0 * x));
}

double rough_relaxation_time(double eps) {
  const double x = std::log(1 + 1 / eps);
  return warm_relaxation_time(eps) * std::exp(-0.9 * std::max(0.0, x - 4.2));
}

double rough_passage_time(double eps, double distance) {
  // Each doubling of the distance multiplies the time by less, until the front moves steadily.
  const double doublings = std::log2(distance) + 0.6;
  double time = 1.9;
  for (int n = 1; n - 1 < doublings; ++n) {
    const double factor = std::max(2.0, (2 + 1 / eps) * n * std::exp2(1 - n));
    time *= std::pow(factor, std::min(1.0, doublings - (n - 1)));
  }
  return time;
}

double deep_passage_time(double eps, double distance) {
  const double domains = eps * distance;
  const double tau = deep_relaxation_time(eps);
  if (domains > 1) return tau * relaxation_times_to_pass(domains);
  return rough_passage_time(eps, distance) *
         std::pow(tau / rough_passage_time(eps, 1 / eps), std::sqrt(domains));
}

double deep_reach(double eps, double time) {
  return eps == 0 ? 1 : reach_by(deep_passage_time, eps, time);
}

double long_chain_density(double eps, double start, double time) {
  return density_at_reach(eps, start, deep_reach(eps, time));
}

double deep_relaxation_time(double eps) {
  const double x = std::log(1 + 1 / eps);
  return std::exp((x * x / 2 + x * std::log(x)) * std::numbers::log2e + 2.2 - 0.05 * x * x);
}

double coldest_relaxation_time(double eps) {
  const double x = std::log(1 + 1 / eps);
  return std::exp(leading_log_tau(x) - 0.97 * x + 7.2 - 23 / (x * x));
}

double coldest_passage_time(double eps, double distance) {
  const double domains = eps * distance;
  const double tau = coldest_relaxation_time(eps);
  if (domains > 1) return tau * relaxation_times_to_pass(domains);
  return rough_passage_time(eps, distance) *
         std::pow(tau / rough_passage_time(eps, 1 / eps), std::pow(domains, 0.3));
}

double coldest_reach(double eps, double time) { return reach_by(coldest_passage_time, eps, time); }

double coldest_density(double eps, double start, double time) {
  return density_at_reach(eps, start, coldest_reach(eps, time));
}

double rough_relaxation_time(double eps, const core::Rule& rule, std::uint32_t dimension) {
  const double c = eps / (1 + eps);
  const double x = -std::log(c);
  const double d = dimension;
  // This is a fit to runs on tori at eps from 0.05 to 0.5.
  const double directed =
      dimension == 1 ? rough_relaxation_time(eps) : std::exp(x * (0.9 + 1.4 * x) / d);
  // Up-spins hop at a rate of order c b / (1 + b), and are 1 / c sites apart.
  const double hops = c * rule.right_weight / (1 + rule.right_weight);
  const double diffusive = dimension == 1 ? 0.15 / (hops * c * c) : 0.6 / (d * hops * c);
  // Softness makes up-spins at the rate c softness, and each then sweeps its surroundings.
  const double soft = 1 / (rule.softness * std::sqrt(c));
  return 1 / (1 / directed + 1 / diffusive + 1 / soft);
}

}  // namespace eastsim
