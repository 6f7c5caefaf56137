// What a replica does next, on any back end: its levels in turn, and then its chain or passages.
#pragma once

#include <optional>

#include "replay/basis.hpp"
#include "replay/shape.hpp"
#include "replay/state.hpp"

namespace eastsim::replay {

struct NextLevel {
  core::LevelJob job;
  std::uint32_t records;  ///< to begin with
};

/// Nothing once the library is whole.
std::optional<NextLevel> next_level(Replica& replica, const Basis& basis, const Tuning& tuning);

void add_level(Replica& replica, LevelTables level);

/// One passage times every distance that starts down. A distance that starts up has its own.
struct PlannedPassage {
  core::Passage errand;  ///< it writes to the replica's tallies
  core::Key key;
  core::Entry sentinel;
};

PlannedPassage passage_at(Replica& replica, const State::Timing& timing);

/// Nothing after the last.
std::optional<State::Timing> timing_after(const Setup& setup, const State::Timing& timing);

/// Moves on from the passage that is under way, which is done.
void end_passage(Replica& replica);

}  // namespace eastsim::replay
