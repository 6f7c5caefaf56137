// The problem of two neighbouring sites between two blocks.
#pragma once

#include <vector>

#include "theory/activity/dmrg/block.hpp"

namespace eastsim::activity {

/// The vectors that a sweep carries along. Rows belong to the block behind and its site, and
/// columns to the block ahead and its site.
struct Targets {
  std::vector<MatrixXd> states;  ///< The leading state and, near a crossing, the next one too.
  /// d psi / d s, without its part along those states. It is empty if it is not wanted.
  MatrixXd response = {};
  double variance_from_response = 0;  ///< The part of theta'' that this response gives.
  VectorXd levels = {};               ///< The eigenvalues of the states.
  MatrixXd slopes = {};               ///< The matrix of H' between the states, if needs_slopes().

  [[nodiscard]] bool needs_slopes() const { return states.size() > 1 || response.size() != 0; }

  template <class Change>
  void change_each(Change change) {
    for (MatrixXd& state : states) state = change(state);
    if (response.size() != 0) response = change(response);
  }
};

struct DavidsonLimits {
  int steps;  ///< The most steps for the states, and the most again for the response.
  /// Gains in theta and theta'' that are too small to be worth another step.
  double theta, variance;
  double least_pivot;  ///< The least divisor in the preconditioner, which is the diagonal of H.
};

struct TwoSiteProblem {
  const ChainEnd& behind_end;
  const Block& behind;
  const ChainEnd& ahead_end;
  const Block& ahead;

  /// Takes a few steps of Davidson's method, for the states and then for the response. Later sweeps
  /// go on from there, so it need not converge.
  void improve(Targets& targets, const DavidsonLimits& limits) const;

  [[nodiscard]] VectorXd apply(Operator sum, const Eigen::Ref<const VectorXd>& vector) const;
  [[nodiscard]] VectorXd diagonal() const;
};

}  // namespace eastsim::activity
