// The tables of `theory activity`.
#pragma once

#include "eastsim/table.hpp"
#include "theory/activity/answer.hpp"

namespace eastsim::activity {

/// Makes the table activity, profile or transition, from those points that belong in it and have an
/// answer.
Table activity_table(const std::string& name, const ActivityRequest& request,
                     const std::vector<ActivityPoint>& points, const Answers& answers);

/// The request's points, and then the others that have an answer, each once.
std::vector<ActivityPoint> points_in_folder(const ActivityRequest& request, const Answers& answers);

/// All three tables, for those points.
std::vector<Table> folder_tables(const ActivityRequest& request, const Answers& answers);

}  // namespace eastsim::activity
