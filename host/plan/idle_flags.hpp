// Flags that a request gives, and that change nothing for some or all of its points.
#pragma once

#include "plan/planning.hpp"

namespace eastsim {

/// Returns one warning for each such flag. They are not refused, since a script may give the same
/// flags to every run.
std::vector<std::string> idle_flags(const Request& request, const Plan& plan,
                                    const std::vector<Point>& points);

}  // namespace eastsim
