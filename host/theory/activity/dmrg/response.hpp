// Computes theta'' from the response of the state, d psi / d s, which sweeps carry beside the state
// itself.
//
// theta'' = <H''> + 2 <H' psi, d psi / d s> is stationary in the response, so the response needs to
// be right to only a few percent. A finite difference of activities would need a step that is short
// beside the peak, whose width falls exponentially with the size.
#pragma once

#include "theory/activity/dmrg/mps.hpp"

namespace eastsim::activity {

/// The truncation cutoff where only theta'' is wanted, relative to scale_of().
inline constexpr double kRoughCutoff = 3e-6;
inline constexpr int kRoughSteps = 6;

/// A model of an avoided crossing: two levels that are linear in s, coupled by the flips that lead
/// from one state to the other.
struct TwoLevels {
  explicit TwoLevels(const Targets& targets)
      : gap(targets.levels[0] - targets.levels[1]),
        mixing(targets.slopes(1, 0)),
        tilt(targets.slopes(0, 0) - targets.slopes(1, 1)),
        spread(std::hypot(tilt, 2 * mixing)),
        least_gap(2 * gap * std::abs(mixing) / spread) {}

  /// The two levels' part of theta''. variance() is its value here, and peak() at the crossing.
  [[nodiscard]] double variance() const { return 2 * mixing * mixing / gap; }
  [[nodiscard]] double peak() const { return spread * spread / (2 * least_gap); }
  /// The width of the peak in s, and its distance from the present s.
  [[nodiscard]] double width() const { return least_gap / spread; }
  [[nodiscard]] double distance() const { return -gap * tilt / (spread * spread); }

  double gap, mixing, tilt, spread, least_gap;
};

struct Response {
  /// It has the accuracy that the variance needs, which may be less than was asked of theta.
  Solution solution;
  double error_estimate;  ///< The estimated error of its theta.
};

/// Sweeps a state that has nearly converged, until the variance has settled or is seen not to.
Response solve_response(const Problem& problem, const Accuracy& accuracy, Mps& chain);

}  // namespace eastsim::activity
