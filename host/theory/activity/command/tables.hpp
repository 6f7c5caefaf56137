// The tables of `theory activity`.
#pragma once

#include "eastsim/table.hpp"
#include "theory/activity/answer.hpp"

namespace eastsim::activity {

/// activity, profile or transition, with the rows of those places that have answers and belong in
/// it.
Table activity_table(const std::string& name, const ActivityRequest& request,
                     const std::vector<ActivityPoint>& points, const Answers& answers);

}  // namespace eastsim::activity
