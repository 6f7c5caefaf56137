// The tables of `theory activity`.
#pragma once

#include "catalogue/activity_answer.hpp"
#include "eastsim/table.hpp"

namespace eastsim::activity {

/// activity, profile or transition, with the rows of those places that have answers and belong in
/// it.
Table activity_table(const std::string& name, const ActivityRequest& request,
                     const std::vector<Place>& places, const Answers& answers);

}  // namespace eastsim::activity
