// What a replica does next, on any back end: its levels in turn, and then its chain or passages.
#pragma once

#include <optional>

#include "engines/replay/library/exact_zones.hpp"
#include "engines/replay/library/shape.hpp"
#include "engines/replay/library/state.hpp"

namespace eastsim::replay {

struct NextLevel {
  LevelJob job;
  std::uint32_t records;  ///< to begin with
};

/// Nothing once the library is whole.
std::optional<NextLevel> next_level(Replica& replica, const ExactZones& exact_zones,
                                    const Tuning& tuning);

void add_level(Replica& replica, LevelTables level);

/// One passage times every distance that starts down. A distance that starts up has its own.
struct PlannedPassage {
  Passage goal;  ///< it writes to the replica's tallies
  core::Key key;
  Entry sentinel;
};

PlannedPassage passage_at(Replica& replica, const State::PassageCursor& cursor);

/// Moves on from the passage that is under way, which is done.
void end_passage(Replica& replica);

}  // namespace eastsim::replay
