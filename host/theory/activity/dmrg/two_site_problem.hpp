// The problem of two neighbouring sites between two blocks.
#pragma once

#include <vector>

#include "theory/activity/dmrg/block.hpp"

namespace eastsim::activity {

/// What a sweep carries along. Rows belong to the block behind and its site, columns to those
/// ahead.
struct Targets {
  std::vector<MatrixXd> states;  ///< the leading one; near a crossing, the next too
  MatrixXd response = {};        ///< d psi / d s, without its part along those; empty if not wanted
  double variance_from_response = 0;  ///< that part of theta''
  VectorXd levels = {};               ///< the states' eigenvalues
  MatrixXd slopes = {};               ///< H' between the states, if it needs_slopes()

  [[nodiscard]] bool needs_slopes() const { return states.size() > 1 || response.size() != 0; }

  template <class Change>
  void change_each(Change change) {
    for (MatrixXd& state : states) state = change(state);
    if (response.size() != 0) response = change(response);
  }
};

struct DavidsonLimits {
  int steps;               ///< at most, for the states and again for the response
  double theta, variance;  ///< gains that are too small to be worth another step
  double least_pivot;      ///< of the preconditioner, which is the diagonal
};

struct TwoSiteProblem {
  const ChainEnd& behind_end;
  const Block& behind;
  const ChainEnd& ahead_end;
  const Block& ahead;

  /// A few steps of Davidson's method, for the states and then for the response. Later visits go on
  /// from there, so it need not converge.
  void improve(Targets& targets, const DavidsonLimits& limits) const;

  [[nodiscard]] VectorXd apply(Operator sum, const Eigen::Ref<const VectorXd>& vector) const;
  [[nodiscard]] VectorXd diagonal() const;
};

}  // namespace eastsim::activity
