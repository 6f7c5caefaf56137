// Makes the levels of a library, one after another.
#pragma once

#include <oneapi/tbb/enumerable_thread_specific.h>

#include <utility>

#include "engines/doubling/library/composer_group.hpp"
#include "engines/doubling/library/weigher.hpp"

namespace eastsim::doubling {

/// Keeps its working memory from level to level.
class LevelMaker {
 public:
  /// Makes level 0, in which site 1 has had no ring or one.
  void make_first(const Recipe& recipe);

  /// Makes the level above the longest of a library. The result does not depend on the threads.
  void make_next(const Recipe& recipe, const LibraryView& library, core::Key key, unsigned threads);

  /// Describes the level that was made last.
  [[nodiscard]] const LevelReport& report() const { return report_; }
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
  /// Returns the number of draws.
  std::uint64_t join_chunks(unsigned threads);

  Draft draft_;
  std::vector<Chunk> chunks_;
  tbb::enumerable_thread_specific<ComposerGroup> groups_;
  Weigher weigher_;
  LevelReport report_;
};

}  // namespace eastsim::doubling
