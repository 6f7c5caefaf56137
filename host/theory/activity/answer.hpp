// What is known at one place of `theory activity`.
#pragma once

#include "theory/activity/request.hpp"

namespace eastsim::activity {

struct Answer {
  std::string method;
  double tolerance;
  double s;  ///< the bias, or where the transition is
  /// Of a transition, only the variance.
  Solution solution;

  [[nodiscard]] bool is_whole() const { return solution.shortfall == Shortfall::none; }
};

using Answers = std::map<ActivityPoint, Answer>;

/// It depends on nothing else, such as the request's other places.
Answer answer_at(const ActivityRequest& request, const ActivityPoint& point);

/// Which values of an answer that is not whole are empty, why, and what may help.
std::string shortfall_text(const ActivityRequest& request, const ActivityPoint& point,
                           const Answer& answer);

}  // namespace eastsim::activity
