#include "analysis/statistics/rare.hpp"

#include <algorithm>

namespace eastsim::stats {

namespace {

/// The distance from a count to Poisson's upper limit at one standard error, by Gehrels's
/// approximation.
double upper_distance(double events) { return 1 + std::sqrt(events + 0.75); }

}  // namespace

double unseen_error(const Estimate& sum, double size) {
  if (std::isnan(sum.error)) return 0;
  if (const double unit = unit_for(std::max(sum.value, size)); unit != 1)
    return unit * unseen_error({sum.value / unit, sum.error / unit}, size / unit);
  const double variance = sum.error * sum.error;
  // Replicas that nearly agree may only have missed the rare events that would tell them apart.
  const double least = std::pow(size * upper_distance(0), 2) - variance;
  const double total = std::max(sum.value, sum.error);
  if (variance > 0) size = std::max(size, variance / total);
  const double events = std::min(total / size, kManyEvents);
  const double skew =
      size * size * (std::pow(upper_distance(events), 2) - events) * (1 - events / kManyEvents);
  return std::sqrt(std::max({0.0, least, skew}));
}

double unseen_in_share(const Estimate& share, double trials, Clusters clusters) {
  return share.value <= 0.5
             ? unseen_error(share, clusters.of_hits / trials)
             : unseen_error({1 - share.value, share.error}, clusters.of_misses / trials);
}

// By Wilson and Hilferty, the cube root of such a mean is normal.
Estimate as_mean_of_exponentials(const Estimate& mean, double count) {
  if (std::isnan(mean.error) || count >= kManyEvents) return mean;
  const double root = 1 - 1 / (9 * count) - 1 / (3 * std::sqrt(count));
  const double fading = std::min(1.0, 2 * (1 - count / kManyEvents));
  return {mean.value,
          std::max(mean.error, fading * std::abs(mean.value) * (1 / (root * root * root) - 1))};
}

Estimate widened(const Estimate& estimate, double unseen) {
  if (!(unseen > 0)) return estimate;
  const double unit = unit_for(std::max(estimate.error, unseen));
  const double seen = estimate.error / unit;
  unseen /= unit;
  return {estimate.value, unit * std::sqrt(seen * seen + unseen * unseen)};
}

}  // namespace eastsim::stats
