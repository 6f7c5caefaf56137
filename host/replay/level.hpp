// From finished records to a level.
#pragma once

#include "replay/state.hpp"

namespace eastsim::replay {

/// Near the mean exit time below, over `frames_in_exit`; and a power of two times the frame below.
double frame_above(double frame, double mean_exit, double frames_in_exit);

/// Whether they have seen enough helpers to be balanced.
bool can_balance(const std::vector<Record>& records);

/// Balances them, and lets go of each as it is packed.
LevelTables level_of(std::vector<Record> records, const core::LevelJob& job, double eps);

}  // namespace eastsim::replay
