// From finished records to a level.
#pragma once

#include "eastsim/core/replay/packing.hpp"
#include "replay/state.hpp"

namespace eastsim::replay {

/// All that a level needs to know of a finished record before it is packed.
struct Summary {
  core::RecordProgress progress;
  core::Hit last_hit;
};

std::vector<Summary> summaries_of(const std::vector<Record>& records);

/// How many a level needs: those that it has, if they have seen enough helpers to be balanced.
std::size_t records_needed(const std::vector<Summary>& records);

struct Outline {
  LevelTables::Facts facts;
  std::vector<core::Packing> packings;  ///< one for each record, and one that has the totals
};

/// Balances them.
Outline outline_of(const std::vector<Summary>& records, const core::LevelJob& job, double eps);

/// Completes a level whose hits, entries and spins are packed.
void index_level(const Outline& outline, LevelTables& level);

/// Whether a level holds this one of its records as it should.
bool is_packed_in(const LevelTables& level, const Outline& outline, std::size_t index,
                  const Record& record);

/// Lets go of each record as it is packed.
LevelTables level_of(const Outline& outline, std::vector<Record> records);

}  // namespace eastsim::replay
