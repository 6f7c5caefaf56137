// The tables of `theory activity`.
#pragma once

#include "eastsim/table.hpp"
#include "theory/activity/answer.hpp"

namespace eastsim::activity {

/// Makes the table activity, profile or transition, from those points that belong in it and have an
/// answer.
Table activity_table(const std::string& name, const ActivityRequest& request,
                     const std::vector<ActivityPoint>& points, const Answers& answers);

}  // namespace eastsim::activity
