// The results of `bench` as JSON, with all that a bug report needs to know of this machine.
#pragma once

#include <string>
#include <vector>

#include "eastsim/table.hpp"

namespace eastsim::cli {

/// Runs the first-launch check of every kernel on every GPU as well. If a GPU fails, the report
/// says so.
std::string bench_report(const Table& results, const std::vector<std::string>& failures);

}  // namespace eastsim::cli
