#include "theory/activity/dmrg/crossing.hpp"

#include "theory/activity/dmrg/dmrg_run.hpp"
#include "theory/activity/dmrg/response.hpp"
#include "theory/activity/dmrg/stiffness.hpp"

namespace eastsim::activity {
namespace {

constexpr int kMostCrossingSweeps = 60;
/// Widths of a peak, divided by its s. Across a narrow peak the two levels are straight. Beside a
/// sharp one, the rest of the variance is negligible.
constexpr double kNarrow = 4e-3;
constexpr double kSharp = 1e-4;

class CrossingSweeps {
 public:
  CrossingSweeps(const Problem& problem, const Accuracy& accuracy, Mps& chain)
      : problem_(problem),
        accuracy_(accuracy),
        chain_(chain),
        allowed_(kRoughCutoff * scale_of(problem, chain.measure())) {}

  std::optional<Solution> run() {
    const double s = std::abs(problem_.s);
    while (!place_.is_within(1e-5)) {
      if (!sweep()) return Solution{.shortfall = Shortfall::sweeps};
      if (sweeps_ >= 4 && lost_ > 1e-4 * s * pair().spread)
        return Solution{.shortfall = Shortfall::bond};
    }
    if (pair().width() > kNarrow * s) return std::nullopt;
    // Further off, the bend of the levels would move the peak by a part of its width.
    if (std::abs(pair().distance()) > std::max(3e-6 * s, 0.03 * std::sqrt(pair().width() * s))) {
      return Solution{.crossing = Crossing{place_.last()}};
    }
    const Solution peak = height();
    return Solution{.shortfall = peak.shortfall,
                    .crossing = Crossing{place_.last(), peak.variance, true}};
  }

 private:
  [[nodiscard]] TwoLevels pair() const { return TwoLevels(chain_.targets()); }

  /// Returns false if there have been too many sweeps.
  bool sweep() {
    lost_ = allowed_ *
            chain_.sweep({allowed_, 0, accuracy_.max_bond, kRoughSteps, 0.1 * allowed_}).share;
    place_.add(problem_.s + pair().distance());
    peak_.add(pair().peak());
    return ++sweeps_ < kMostCrossingSweeps;
  }

  /// The solution has only a variance, or else a shortfall.
  Solution height() {
    const double least = least_gap_resolved(problem_);
    do {
      // The phases meet in tails whose weight is about the gap, and an error of either level moves
      // the peak by that share of its width.
      const double wanted = 0.03 * std::max(pair().least_gap, least);
      if (allowed_ > 1.5 * wanted) {
        allowed_ = std::max(wanted, allowed_ / 10);
        peak_ = {};
      } else if (lost_ > 30 * wanted) {
        return {.shortfall = Shortfall::bond};
      } else if (pair().least_gap < least) {
        // The gap grows while the tails spread, and then stays or is noise.
        if (peak_.rise(3) > -0.1 * peak_.last() && std::isfinite(peak_.rise(3)))
          return {.shortfall = Shortfall::rounding};
      } else if (peak_.is_within(kVarianceTolerance / 3)) {
        return with_rest(pair().peak());
      } else if (sweeps_ % 4 == 0) {
        allowed_ /= 2;
      }
    } while (sweep());
    return {.shortfall = pair().least_gap < least ? Shortfall::rounding : Shortfall::sweeps};
  }

  Solution with_rest(double peak) {
    if (pair().width() < kSharp * std::abs(problem_.s)) return {.variance = peak};
    const Solution whole = solve_response(problem_, accuracy_, chain_).solution;
    if (whole.shortfall != Shortfall::none) return {.shortfall = whole.shortfall};
    return {.variance = peak + whole.variance - pair().variance()};
  }

  const Problem& problem_;
  const Accuracy& accuracy_;
  Mps& chain_;
  double allowed_;  ///< The most that a sweep may lose of either level.
  double lost_ = 0;
  int sweeps_ = 0;
  Trend place_, peak_;
};

}  // namespace

std::optional<Solution> narrow_crossing(const Problem& problem, const Accuracy& accuracy,
                                        Mps& chain) {
  return CrossingSweeps(problem, accuracy, chain).run();
}

}  // namespace eastsim::activity
