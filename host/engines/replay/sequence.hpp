// The sequence of a replica's work: its levels in turn, and then its chain or its passages.
#pragma once

#include <optional>

#include "engines/replay/library/exact_zones.hpp"
#include "engines/replay/library/shape.hpp"
#include "engines/replay/library/state.hpp"

namespace eastsim::replay {

struct NextLevel {
  LevelJob job;
  std::uint32_t records;  ///< The number of records to begin with. Balancing may need more.
};

/// The level to record next, or nothing once the library is complete.
std::optional<NextLevel> next_level(Replica& replica, const ExactZones& exact_zones,
                                    const Tuning& tuning);

void add_level(Replica& replica, LevelTables level);

/// A passage that is ready to run. One passage times every distance that starts down, and each
/// distance that starts up has passages of its own.
struct PlannedPassage {
  Passage goal;  ///< The goal writes the passage's times into the replica's tallies.
  core::Key key;
  Entry sentinel;
};

PlannedPassage passage_at(Replica& replica, const State::PassageCursor& cursor);

/// Moves on to the next passage once the present one is done, or marks the replica as done.
void end_passage(Replica& replica);

}  // namespace eastsim::replay
