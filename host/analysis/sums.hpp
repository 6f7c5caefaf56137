// Adds up the tallies of a point's replicas.
#pragma once

#include "analysis/statistics/jackknife.hpp"
#include "model/setup/point.hpp"

namespace eastsim {

/// The jackknife of a point's tallies of Role::summed, over the replicas that are finished.
stats::Jackknife sum_tallies(const Point& point, const Reader& read);

}  // namespace eastsim
