// Solves many points at once, on a team of threads.
#pragma once

#include <functional>

#include "eastsim/eastsim.hpp"
#include "platform/resources.hpp"
#include "theory/activity/answer.hpp"

namespace eastsim::activity {

struct ThreadCounts {
  unsigned threads;
  /// How many of the threads take points. The others only help with products of matrices.
  unsigned solvers;
};

/// `threads_wanted` is zero for one thread on each core that the process may use.
ThreadCounts thread_counts(const ActivityRequest& request, const std::vector<ActivityPoint>& points,
                           unsigned threads_wanted, const Resources& resources);

/// Calls `take` with each answer as it comes, on the calling thread, until all are done or
/// `options.stop` is set.
void answer_on_threads(const ActivityRequest& request, std::vector<ActivityPoint> points,
                       const RunOptions& options,
                       const std::function<void(const ActivityPoint&, Answer)>& take);

}  // namespace eastsim::activity
