// The values of single replicas, for export to CSV.
#pragma once

#include "plan/planning.hpp"

namespace eastsim {

/// A table with a row for each sample of one replica, or for each of its passages. All replicas of
/// a run get the same columns.
Table replica_rows(const Plan& plan, const Point& point, Tallies tallies);

}  // namespace eastsim
