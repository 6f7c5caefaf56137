// `theory activity`: the large deviations of the number of flips.
#pragma once

#include "base/as_given.hpp"
#include "eastsim/eastsim.hpp"
#include "theory/activity/request.hpp"

namespace eastsim::activity {

/// Its one table is the one to print. With `options.out`, it takes what that folder has, keeps each
/// answer there as it comes, and writes the tables and plots of all that the folder then holds.
Result run_activity(const Settings& validated, const AsGiven& as_given, const RunOptions& options);

}  // namespace eastsim::activity
