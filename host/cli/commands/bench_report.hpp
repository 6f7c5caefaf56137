// The results of `bench` as JSON, with all that a bug report needs to know of this machine.
#pragma once

#include <string>
#include <vector>

#include "eastsim/table.hpp"

namespace eastsim::cli {

/// It runs the first-launch check of every kernel on every GPU. A GPU's failure goes in the report.
std::string bench_report(const Table& results, const std::vector<std::string>& failures);

}  // namespace eastsim::cli
