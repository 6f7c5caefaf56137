// Answers many places at once.
#pragma once

#include <functional>

#include "eastsim/eastsim.hpp"
#include "theory/activity/answer.hpp"

namespace eastsim::activity {

/// Calls `take` with each answer as it comes, on the calling thread, until all are done or
/// `options.stop` is set.
void answer_on_threads(const ActivityRequest& request, std::vector<ActivityPoint> points,
                       const RunOptions& options,
                       const std::function<void(const ActivityPoint&, Answer)>& take);

}  // namespace eastsim::activity
