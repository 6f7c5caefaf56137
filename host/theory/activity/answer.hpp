// The answer at one point of `theory activity`.
#pragma once

#include "theory/activity/request.hpp"

namespace eastsim::activity {

struct Answer {
  std::string method;
  double tolerance;
  double s;  ///< The bias, or the position of the transition.
  /// For a transition, it holds only the variance.
  Solution solution;
  /// For an answer that is not whole, this says which values are empty, why, and what may help.
  std::string shortfall = {};

  [[nodiscard]] bool is_whole() const { return shortfall.empty(); }
};

using Answers = std::map<ActivityPoint, Answer>;

/// Solves one point. The answer does not depend on the request's other points.
Answer answer_at(const ActivityRequest& request, const ActivityPoint& point);

}  // namespace eastsim::activity
