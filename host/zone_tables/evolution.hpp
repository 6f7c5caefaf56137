// The master equation of a zone, solved from the all-down start at the time of every table row.
#pragma once

#include <vector>

#include "zone_tables/basin.hpp"

namespace eastsim::zones {

/// 2^(row / core::kRowsInOctave).
double time_of_row(int row);

struct Evolution {
  int first_row;
  /// For each row, the chance of being in each state with no exit yet. They run from when nothing
  /// has happened to when no zone is left, both to within 2^-56.
  std::vector<std::vector<double>> chances;
};

/// The chain must have an exit. `tick` is told the cube of its size for each squaring.
Evolution evolve(const ZoneChain& chain, const WorkCallback& on_work);

}  // namespace eastsim::zones
