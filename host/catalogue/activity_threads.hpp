// Answers many places at once.
#pragma once

#include <functional>

#include "catalogue/activity_answer.hpp"
#include "eastsim/eastsim.hpp"

namespace eastsim::activity {

/// Calls `take` with each answer as it comes, on the calling thread, until all are done or
/// `options.stop` is set.
void answer_on_threads(const ActivityRequest& request, std::vector<Place> places,
                       const RunOptions& options,
                       const std::function<void(const Place&, Answer)>& take);

}  // namespace eastsim::activity
