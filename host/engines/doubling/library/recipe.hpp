// What the levels of a library are made from, and what is learnt in making one.
#pragma once

#include "eastsim/core/engines/doubling/composer.hpp"
#include "engines/doubling/library/balance.hpp"

namespace eastsim::doubling {

/// The duration of level 0, in which two rings of one clock are rare. Level k lasts 2^k as long.
inline constexpr double kFirstDuration = 0x1p-10;

/// What is the same for all levels of a library.
struct Recipe {
  double eps;
  std::uint32_t records;
  core::doubling::Resolution resolution = {};
  core::doubling::Tilts tilts = {};
  /// Only a passage to the very end of an octave depends on the records that get exactly there.
  bool splits_octave_ends = false;
  std::int64_t yardstick = 1;  ///< The distance whose passage time stands for the library's own.

  [[nodiscard]] std::uint32_t thinned_records() const { return records / 4; }
  [[nodiscard]] core::doubling::LevelJob job_for(const core::doubling::LibraryView& library,
                                                 core::Key key) const {
    return {library, resolution, tilts, {key, records}};
  }
};

struct LevelReport {
  Balance balance;
  double short_of_yardstick = 1;  ///< The chance that a record has not reached the yardstick.
  std::uint64_t draws = 0;
};

}  // namespace eastsim::doubling
