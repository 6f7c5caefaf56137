// `theory activity`: the large deviations of the number of flips.
#pragma once

#include "base/as_given.hpp"
#include "eastsim/eastsim.hpp"
#include "theory/activity/request.hpp"

namespace eastsim::activity {

/// Returns the one table that is to be printed. With `options.out`, it reuses the answers in that
/// folder, stores each new one as it comes, and writes tables and plots of all that the folder then
/// holds.
Result run_activity(const Settings& validated, const AsGiven& as_given, const RunOptions& options);

}  // namespace eastsim::activity
