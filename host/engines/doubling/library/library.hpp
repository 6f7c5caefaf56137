// The levels that a replica keeps, and what it has learnt about their quality.
#pragma once

#include <cmath>
#include <deque>
#include <tuple>

#include "engines/doubling/library/level_maker.hpp"

namespace eastsim::doubling {

/// The duration of level number `index`.
inline double duration_of(int index) { return std::ldexp(kFirstDuration, index); }

/// The longest level that is no longer than `time`, or level 0 if there is none.
inline int level_for(double time) {
  return time < kFirstDuration ? 0 : std::ilogb(time) - std::ilogb(kFirstDuration);
}

struct Library {
  /// The part of a library that has a fixed size.
  struct Summary {
    std::int32_t top = -1;  ///< The index of the longest level.
    /// Nonzero once a record holds so many up-spins that a longer one would gain nothing.
    std::int32_t is_complete = 0;
    /// The sum of Balance::variance over all levels so far. It measures the library's own noise.
    double imbalance = 0;
    /// The chance that a record of the longest level has not reached the yardstick distance.
    double short_of_yardstick = 1;
    /// The time at which that chance fell to 1/e, or zero if it has not yet.
    double exit_time = 0;
  };

  Summary summary;
  std::deque<Level> levels;  ///< The longest comes first.

  /// What a checkpoint holds.
  static auto members(auto& self) { return std::tie(self.summary, self.levels); }

  /// Takes the level that `maker` has just made. `yardstick` is the distance of Summary::exit_time.
  void add(LevelMaker& maker, const Recipe& recipe, std::int64_t yardstick);

  /// Drops the level that is too far below number `index` to be kept, and thins the one that is too
  /// far below it to be kept whole. Doing it twice changes nothing. Spare memory goes to `maker`.
  void retire_below(int index, const Recipe& recipe, core::Key key, LevelMaker& maker);

  /// The views of the levels from number `index` downwards.
  [[nodiscard]] std::vector<LevelView> views_from(int index, const Resolution& resolution) const;
};

inline LibraryView library_of(const std::vector<LevelView>& views) {
  return {views.data(), static_cast<std::uint32_t>(views.size())};
}

}  // namespace eastsim::doubling
