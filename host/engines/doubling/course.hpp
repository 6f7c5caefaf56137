// The order in which a replica's spans and levels are made, which the CPU and the GPU both follow.
//
// A replica goes through rounds. In each, it retires the levels that have become too short, runs
// the spans that begin in the time of one level, and makes the next level.
#pragma once

#include "engines/doubling/state.hpp"

namespace eastsim::doubling {

Recipe recipe_of(const Setup& setup, const Resolution& resolution = {});

/// A replica's state at time zero, with level 0 in its library.
State start_state(const Replica& replica, const Recipe& recipe, LevelMaker& maker);

/// One round of one replica. It reads only the clock and the library's summary from the state, so
/// the rest may be on a GPU.
class Round {
 public:
  Round(Replica& replica, State& state);

  /// The index of the longest level that this round uses.
  [[nodiscard]] int level() const { return level_; }
  [[nodiscard]] double thinning_offset() const;

  /// Whether the round makes a level, and its random numbers for that.
  [[nodiscard]] bool grows() const { return grows_; }
  [[nodiscard]] core::Key level_key() const;
  /// Whether the library is complete. The round then has spans until the replica is done.
  [[nodiscard]] bool is_last() const { return is_last_; }

  [[nodiscard]] bool has_span() const;
  /// The next span, which ends at the next sample or before it.
  [[nodiscard]] Span span(const LibraryView& levels, const Resolution& resolution) const;
  /// Moves the clock to the end of a span. Returns whether the chain has to take a sample now.
  bool end_span(const Span& span, std::uint64_t draws, std::size_t passages_left);
  void count_level(const LevelReport& report);

 private:
  Replica* replica_;
  State* state_;
  int level_;
  bool is_last_;
  bool grows_;
};

/// Writes what a finished replica has learnt about its library into its tallies, and drops its
/// state.
void conclude(Replica& replica);

}  // namespace eastsim::doubling
