#include "activity/dmrg/response.hpp"

#include <utility>

#include "activity/dmrg/descent.hpp"

namespace eastsim::activity {
namespace {

constexpr int kMostResponseSweeps = 150;
constexpr int kResponseSteps = 6;
/// What truncation may lose of theta, over its scale and over the gap; and of the variance.
constexpr double kStateFineness = 3e-6;
constexpr double kGapFineness = 1e-4;
constexpr double kVarianceFineness = 2e-3;
/// Widths of a peak, over its s. In a narrow one the two levels are straight; beside a sharp one
/// the rest of the variance does not count.
constexpr double kNarrow = 4e-3;
constexpr double kSharp = 1e-4;

/// How far rounding moves a level. A gap has to be kResolved times that.
double rounding_of(const Problem& problem) { return 3e-16 * problem.site_norm(); }
constexpr double kResolved = 1e4;

/// Two levels that move in straight lines, but for the flips that lead from one to the other.
struct TwoLevels {
  explicit TwoLevels(const Targets& targets)
      : gap(targets.levels[0] - targets.levels[1]),
        mixing(targets.slopes(1, 0)),
        tilt(targets.slopes(0, 0) - targets.slopes(1, 1)),
        spread(std::hypot(tilt, 2 * mixing)),
        least_gap(2 * gap * std::abs(mixing) / spread) {}

  /// Their part of theta'', here and at the crossing.
  [[nodiscard]] double variance() const { return 2 * mixing * mixing / gap; }
  [[nodiscard]] double peak() const { return spread * spread / (2 * least_gap); }
  [[nodiscard]] double distance() const { return -gap * tilt / (spread * spread); }

  double gap, mixing, tilt, spread, least_gap;
};

}  // namespace

Response respond(const Problem& problem, const Accuracy& accuracy, ProductChain& chain) {
  const Targets& targets = chain.targets();
  double allowed = kStateFineness * scale_of(problem, chain.measure());
  // Compressed first, since the response doubles the work.
  chain.sweep({allowed, 0, accuracy.max_bond, 0, 0});
  Solution latest = chain.measure();
  // The first sweep has no variance to measure its truncations against, and would keep noise.
  Index bond = std::min(latest.bond * 5 / 4 + 4, accuracy.max_bond);
  double fineness = 100 * kVarianceFineness;
  double coarser = kNone;
  Trend theta;
  Trend variance;
  for (int sweeps = 1, at_this_cut = 1; sweeps <= kMostResponseSweeps; ++sweeps, ++at_this_cut) {
    const Loss loss =
        chain.sweep({allowed, fineness * latest.variance, std::exchange(bond, accuracy.max_bond),
                     std::clamp(sweeps, kResponseSteps, 20), 0.1 * allowed});
    latest = chain.measure();
    latest.variance += targets.yield;
    double gap =
        targets.yield > 0 ? targets.yield / (2 * targets.response.squaredNorm()) : HUGE_VAL;
    if (targets.states.size() > 1) {
      const TwoLevels pair(targets);
      gap = std::min(gap, pair.gap);
      latest.variance += pair.variance();
    }
    theta.add(latest.theta);
    variance.add(latest.variance);
    const double doubt = theta.remainder() + loss.share * allowed;
    const auto end = [&](Shortfall shortfall) {
      latest.shortfall = shortfall;
      return Response{latest, doubt};
    };
    const double wanted = std::max(kGapFineness * gap, rounding_of(problem));
    if (sweeps > 6 && gap < kResolved * rounding_of(problem)) return end(Shortfall::rounding);
    if (sweeps <= 2) fineness = kVarianceFineness * (sweeps == 1 ? 3 : 1);
    if (allowed > 3 * wanted) {
      allowed = std::max(wanted, allowed / 30);
    } else if (at_this_cut >= 3 && variance.is_within(kVarianceTolerance / 4)) {
      const bool is_confirmed = std::abs(latest.variance / coarser - 1) < kVarianceTolerance;
      if (gap < kResolved * rounding_of(problem)) return end(Shortfall::rounding);
      if (loss.share * fineness > 1.5 * kVarianceFineness) return end(Shortfall::bond);
      if (is_confirmed || !needs_finer_cut(problem, latest.bond)) return end(Shortfall::none);
      coarser = latest.variance;
      allowed /= finer_cut(problem);
      fineness /= finer_cut(problem);
      at_this_cut = 0;
    } else if (at_this_cut >= 5 && loss.share * fineness > 1.5 * kVarianceFineness) {
      return end(Shortfall::bond);
    } else if (at_this_cut >= 5 && variance.rise(2) < 0.1 * fineness * latest.variance) {
      // The noise of truncation hides the trend.
      allowed /= 2;
      fineness /= 2;
    }
  }
  latest.shortfall = Shortfall::sweeps;
  return {latest, HUGE_VAL};
}

std::optional<Solution> narrow_crossing(const Problem& problem, const Accuracy& accuracy,
                                        ProductChain& chain) {
  const double s = std::abs(problem.s);
  double allowed = kStateFineness * scale_of(problem, chain.measure());
  Trend peak;
  Trend place;
  Crossing crossing{};
  const auto end = [&](Shortfall shortfall) {
    return Solution{.shortfall = shortfall, .crossing = crossing};
  };
  for (int sweeps = 0; sweeps < kMostResponseSweeps / 2; ++sweeps) {
    const Loss loss = chain.sweep({allowed, 0, accuracy.max_bond, kResponseSteps, 0.1 * allowed});
    const TwoLevels pair(chain.targets());
    const double width = pair.least_gap / pair.spread;
    crossing.s = problem.s + pair.distance();
    peak.add(pair.peak());
    place.add(crossing.s);
    if (!crossing.is_reached) {
      if (!place.is_within(1e-5)) continue;
      if (width > kNarrow * s) return std::nullopt;
      if (std::abs(pair.distance()) > std::max(3e-5 * s, 0.1 * width)) return end(Shortfall::none);
      if (loss.share * allowed > 1e-4 * s * pair.spread)
        return Solution{.shortfall = Shortfall::bond};
      crossing.is_reached = true;
    }
    // The phases meet in tails whose weight is about the gap.
    const double least = kResolved * rounding_of(problem);
    const double wanted = 0.5 * std::max(pair.least_gap, least);
    if (allowed > 1.5 * wanted) {
      allowed = std::max(wanted, allowed / 10);
      peak = {};
    } else if (loss.share * allowed > 3 * wanted) {
      return end(Shortfall::bond);
    } else if (pair.least_gap < least) {
      if (peak.is_within(0.3) || pair.least_gap < 0.01 * least) return end(Shortfall::rounding);
    } else if (peak.is_within(kVarianceTolerance / 3)) {
      if (width > kSharp * s) {
        const Solution whole = respond(problem, accuracy, chain).solution;
        if (whole.shortfall != Shortfall::none) return end(whole.shortfall);
        crossing.variance = pair.peak() + whole.variance - TwoLevels(chain.targets()).variance();
      } else {
        crossing.variance = pair.peak();
      }
      return end(Shortfall::none);
    } else if (sweeps % 4 == 3) {
      allowed /= 2;
    }
  }
  return crossing.is_reached ? end(Shortfall::sweeps) : Solution{.shortfall = Shortfall::sweeps};
}

}  // namespace eastsim::activity
