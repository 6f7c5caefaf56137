// The levels that a replica keeps, and what it has learnt about their quality.
#pragma once

#include <algorithm>
#include <cmath>
#include <deque>
#include <optional>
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

    friend bool operator==(const Summary&, const Summary&) = default;

    /// Takes note of a new longest level.
    void add(const LevelReport& report, const Recipe& recipe);
    /// The place of level number `index` among the levels that are kept.
    [[nodiscard]] std::size_t place_of(int index) const {
      return static_cast<std::size_t>(top - index);
    }
  };

  Summary summary;
  std::deque<Level> levels;  ///< The longest comes first.

  /// What a checkpoint holds.
  static auto members(auto& self) { return std::tie(self.summary, self.levels); }

  /// Takes the level that `maker` has just made.
  void add(LevelMaker& maker, const Recipe& recipe);
  /// Does a Retirement. Spare memory goes to `maker`.
  void retire_below(int index, const Recipe& recipe, double offset, LevelMaker& maker);
};

// The rest of this file serves the levels on a GPU too.

/// What has to happen before a level and those below it are used.
struct Retirement {
  bool drops_last;  ///< Whether the last level is too far below to be kept.
  /// The place of the level that is too far below to be kept whole, unless it is thin already.
  std::optional<std::size_t> to_thin;
};

/// `first` is the place of the level that is to be used.
template <class Levels>
Retirement retirement_of(const Levels& levels, std::size_t first, const Recipe& recipe) {
  const std::size_t kept = std::min(levels.size(), first + recipe.resolution.kept_levels);
  const std::size_t oldest = first + recipe.resolution.whole_levels;
  const bool thins = oldest < kept && levels[oldest].size() != recipe.thinned_records();
  return {levels.size() > kept, thins ? std::optional(oldest) : std::nullopt};
}

/// The views of the levels from the place `first` downwards.
template <class Levels>
std::vector<LevelView> views_of(const Levels& levels, std::size_t first) {
  EASTSIM_EXPECT(first < levels.size());
  std::vector<LevelView> views;
  for (std::size_t i = first; i < levels.size(); ++i) views.push_back(levels[i].view());
  return views;
}

}  // namespace eastsim::doubling
