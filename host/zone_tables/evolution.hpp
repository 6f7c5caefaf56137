// The master equation of a zone, solved from the all-down start at the time of every table row.
#pragma once

#include <vector>

#include "zone_tables/basin.hpp"

namespace eastsim::zones {

/// Returns 2^(row / core::kRowsInOctave).
double time_of_row(int row);

struct Evolution {
  int first_row;
  /// For each row, the probability of being in each state with no exit yet. At the first row
  /// nothing has happened yet, and at the last every zone has exited, both to within 2^-56.
  std::vector<std::vector<double>> chances;
};

/// The chain must have an exit. Each squaring of its matrix reports the cube of its size to
/// `on_work`.
Evolution evolve(const ZoneChain& chain, const WorkCallback& on_work);

}  // namespace eastsim::zones
