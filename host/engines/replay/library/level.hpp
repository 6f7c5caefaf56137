// Turns finished records into a level of the library.
#pragma once

#include "engines/replay/library/state.hpp"

namespace eastsim::replay {

/// The number of records that a level needs. That is the number that it has, if they have seen
/// enough helpers to be balanced.
std::size_t records_needed(const std::vector<Record>& records);

/// Balances finished records and packs them end to end. Each is freed as soon as it is packed.
LevelTables level_of(std::vector<Record> records, const LevelJob& job, double eps);

}  // namespace eastsim::replay
