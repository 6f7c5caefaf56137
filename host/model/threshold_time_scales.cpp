#include "model/threshold_time_scales.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>

#include "model/rules/named_models.hpp"

namespace eastsim {
namespace {

/// These are fitted to runs with --facilitation any, at times up to 1e6 and on sides from 3 to 512.
struct ThresholdFit {
  bool is_directed;
  std::uint32_t dimension, threshold;
  /// A torus blocks below the density critical + shift / ln(side)^fall.
  double critical, shift, fall;
  /// ln tau = offset + slope x^power, where x = (1 - c) / (c - critical).
  double offset, slope, power;
};

/// A threshold above the dimension has no fit, because finite clusters are blocked at any density.
constexpr std::array<ThresholdFit, 6> kThresholdFits{{
    {false, 2, 2, 0, 0.22, 1, -2.6, 3.0, 0.75},
    {false, 3, 2, 0, 0.10, 2, -3.4, 3.15, 0.5},
    {false, 3, 3, 0, 0.21, 0.55, -2.4, 2.8, 1},
    {true, 2, 2, 0.2945, 0.17, 2, -2.5, 4.7, 0.5},
    {true, 3, 2, 0.05, 0.17, 2, -1.8, 2.65, 0.75},
    {true, 3, 3, 0.565, 0.08, 2, -1.8, 3.0, 0.5},
}};

/// The named models outside the family, for which the first three members have no meaning. Their
/// times were fitted on a side of 64, and their blocking on sides from 16 to 256.
constexpr ThresholdFit kDuarteFit{false, 2, 2, 0, 0.47, 1, -1.1, 2.9, 1};
constexpr ThresholdFit kSpiralFit{false, 2, 2, 0.2945, 0.3, 1, -1.5, 2.7, 1};

/// Returns null if there is no fit.
const ThresholdFit* fit_for(const core::Rule& rule, const core::Lattice& lattice) {
  if (rule.has_condition)
    return model_with(rule.condition, lattice.dimension) == model_named("duarte") ? &kDuarteFit
                                                                                  : &kSpiralFit;
  const auto* fit = std::ranges::find_if(kThresholdFits, [&](const ThresholdFit& one) {
    return one.is_directed == (rule.right_weight == 0) && one.dimension == lattice.dimension &&
           one.threshold == rule.threshold;
  });
  return fit != kThresholdFits.end() ? fit : nullptr;
}

/// How much slower a rule is than its fit. A small right weight only doubles the time, since most
/// groups of neighbours have one behind.
double slowing(const core::Rule& rule) {
  const double weight = rule.right_weight > 0 ? rule.right_weight : 1;
  return (2 - weight) / (rule.any ? 1 : rule.threshold * (1 + weight) / 2);
}

}  // namespace

double cooperative_relaxation_time(double eps, const core::Rule& rule,
                                   const core::Lattice& lattice) {
  const ThresholdFit* fit = fit_for(rule, lattice);
  const double c = eps / (1 + eps);
  if (fit == nullptr ||
      c <= fit->critical + fit->shift / std::pow(std::log(lattice.side), fit->fall))
    return HUGE_VAL;
  const double x = (1 - c) / (c - fit->critical);
  return slowing(rule) *
         std::max(0.7, std::exp(fit->offset + fit->slope * std::pow(x, fit->power)));
}

double time_between_blocks(double eps, const core::Rule& rule) {
  return slowing(rule) * std::clamp(std::exp(4.5 / eps - 1), 1.0, std::max(300.0, 10 / eps));
}

double slowest_mobility(const core::Rule& rule, std::uint32_t dimension) {
  const std::uint32_t ahead = rule.right_weight > 0 ? std::min(rule.threshold, dimension) : 0;
  return rule.from_neighbours(rule.threshold - ahead, ahead);
}

double allowed_share(double density, const core::Rule& rule, std::uint32_t dimension) {
  double share = 0;
  for (std::uint32_t spins = 0; spins < 1U << 2 * dimension; ++spins) {
    const int up = std::popcount(spins);
    const int ahead = std::popcount(spins >> dimension);
    if (rule.allows(up - ahead, ahead))
      share += std::pow(density, up) * std::pow(1 - density, 2.0 * dimension - up);
  }
  return share;
}

}  // namespace eastsim
