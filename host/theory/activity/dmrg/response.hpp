// theta'' from the response of the state, d psi / d s, which sweeps carry beside the state itself.
//
// theta'' = <H''> + 2 <H' psi, d psi / d s> is stationary in the response, so that needs to be
// right to only a few percent. A difference of activities would need a step that is short beside
// the peak, whose width falls exponentially with the size.
#pragma once

#include "theory/activity/dmrg/mps.hpp"

namespace eastsim::activity {

/// What truncation may lose of theta, over its scale, where only theta'' is wanted.
inline constexpr double kRoughCutoff = 3e-6;
inline constexpr int kRoughSteps = 6;

/// Rounding moves the levels by a ten-thousandth of this.
inline double least_gap_resolved(const Problem& problem) { return 3e-12 * problem.site_norm(); }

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
  /// In s: the width of the peak, and how far off it is.
  [[nodiscard]] double width() const { return least_gap / spread; }
  [[nodiscard]] double distance() const { return -gap * tilt / (spread * spread); }

  double gap, mixing, tilt, spread, least_gap;
};

struct Response {
  /// At the accuracy that the variance needs, which may be less than that asked of theta.
  Solution solution;
  double error_estimate;  ///< of its theta
};

/// Sweeps a chain that is close to its states, until the variance has settled or cannot.
Response solve_response(const Problem& problem, const Accuracy& accuracy, Mps& chain);

}  // namespace eastsim::activity
