// `theory activity`: the large deviations of the number of flips.
#pragma once

#include "eastsim/eastsim.hpp"
#include "figures/figure.hpp"
#include "store/activity_folder.hpp"

namespace eastsim::activity {

/// Returns the one table that is to be printed. With `options.out`, it reuses the answers in that
/// folder, stores each new one as it comes, and writes tables and plots of all that the folder then
/// holds.
Result run_activity(const Settings& validated, const GivenValues& given, const RunOptions& options);

/// Writes the tables and plots of the folder `options.out` again.
Result report_activity(const RunOptions& options);

/// What a folder holds, read without writing anything in it.
struct ActivityContents {
  Result result;
  plot::Figures figures;
  std::vector<std::string> warnings;  ///< Why values are empty. The listener is not told these.
};
ActivityContents load_activity(const AnswerFolder& folder, const RunOptions& options);

}  // namespace eastsim::activity
