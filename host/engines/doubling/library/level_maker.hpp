// Makes the levels of a library, one after another.
#pragma once

#include <oneapi/tbb/enumerable_thread_specific.h>

#include <utility>

#include "engines/doubling/library/balance.hpp"
#include "engines/doubling/library/composer_group.hpp"
#include "engines/doubling/library/strata.hpp"

namespace eastsim::doubling {

/// The duration of level 0, in which two rings of one clock are rare. Level k lasts 2^k as long.
inline constexpr double kFirstDuration = 0x1p-10;

/// What is the same for all levels of a library.
struct Recipe {
  double eps;
  std::uint32_t records;
  Resolution resolution = {};
  core::doubling::Tilts tilts = {};
  /// Only a passage to the very end of an octave depends on the records that get exactly there.
  bool splits_octave_ends = false;
};

/// Keeps its working memory from level to level.
class LevelMaker {
 public:
  /// Makes level 0, in which site 1 has had no ring or one.
  void make_first(const Recipe& recipe);

  /// Makes the level above the longest of a library. The result does not depend on the threads.
  void make_next(const Recipe& recipe, const LibraryView& library, core::Key key, unsigned threads);

  /// The level that was made last, with its weights.
  [[nodiscard]] const Draft& made() const { return draft_; }
  [[nodiscard]] const Balance& last_balance() const { return balance_; }
  [[nodiscard]] std::uint64_t last_draws() const { return draws_; }

  /// Hands over that level, and takes another whose memory it may use again.
  Level exchange(Level spent) { return std::exchange(draft_.level, std::move(spent)); }

 private:
  /// The steps and spins of a run of records, which one thread makes.
  struct Chunk {
    std::vector<Step> steps;
    std::vector<std::int64_t> spins;
    std::uint64_t draws = 0;
    std::size_t steps_before = 0, spins_before = 0;
  };

  void compose_chunk(std::size_t index, const core::doubling::LevelJob& job);
  void join_chunks(unsigned threads);
  void finish(const Recipe& recipe);

  Draft draft_;
  std::vector<Chunk> chunks_;
  tbb::enumerable_thread_specific<ComposerGroup> groups_;
  Stratifier stratifier_;
  Balance balance_{};
  std::uint64_t draws_ = 0;
};

}  // namespace eastsim::doubling
