// What a zone does, as tables, and how to draw from them. docs/zones.md has the method.
//
// In a configuration, bit i is the site i + 1 places to the right of the anchor.
#pragma once

#include <cstddef>

#include "eastsim/core/base/random.hpp"
#include "eastsim/core/base/variates.hpp"

namespace eastsim::core {

/// Row r of every table stands at the time 2^(r / kRowsInOctave).
inline constexpr int kRowsInOctave = 8;
inline constexpr uint32_t kWidestZone = 30;

/// Marks an exit in which the next anchor flips down.
inline constexpr uint32_t kKill = 1U << 31;

/// A cell of Walker's alias method holds its threshold above these bits, and its alias in them.
inline constexpr uint64_t kAliasBits = 0xFFFF;

EASTSIM_INLINE uint32_t draw_alias(const uint64_t* cells, uint32_t count, uint64_t word) {
  EASTSIM_EXPECT(count >= 1 && count <= kAliasBits + 1);
  const auto own = static_cast<uint32_t>(high_product(word, count));
  const uint64_t cell = cells[own];
  const auto alias = static_cast<uint32_t>(cell & kAliasBits);
  // This is arithmetic and not a branch, because the choice is a coin toss that a processor cannot
  // predict.
  const uint32_t stays = 0 - static_cast<uint32_t>(((word * count) | kAliasBits) < cell);
  return alias ^ ((alias ^ own) & stays);
}

/// The sum of five uniforms of ten bits each, with mean 2.5.
EASTSIM_INLINE double five_uniforms(uint32_t first, uint32_t second) {
  constexpr uint32_t kTen = 1023;
  const uint32_t sum = (first & kTen) + (first >> 10 & kTen) + (first >> 20 & kTen) +
                       (second & kTen) + (second >> 10 & kTen);
  return (static_cast<std::int32_t>(sum) + 2.5) * 0x1p-10;
}

/// The ratio of an exit's time to its row's. Its logarithm is the sum of six uniforms, each one row
/// wide, and so has a quintic B-spline for its density. `fine` fills in the last digits.
EASTSIM_INLINE double spread_in_row(uint32_t first, uint32_t second, uint32_t fine) {
  const double sixth = static_cast<std::int32_t>(second >> 20) * 0x1p-12 +
                       static_cast<std::int32_t>(fine >> 1) * 0x1p-43;
  const double x =
      (five_uniforms(first, second) + sixth - 3) * (0.6931471805599453 / kRowsInOctave);
  // Taylor's series of exp(x), which is right to 2e-11 for |x| < 0.26.
  const double square = x * x;
  const double low = (1 + x) + square * (1.0 / 2 + x * (1.0 / 6));
  const double high = (1.0 / 24 + x * (1.0 / 120)) +
                      square * ((1.0 / 720 + x * (1.0 / 5040)) + square * (1.0 / 40320));
  return low + square * square * high;
}

/// The tables for the zones of one width, which end either before a down-spin or before the next
/// anchor. Every zone starts all down.
struct ZoneType {
  // The joint law of the exit's time and outcome is a mixture over rows.
  const uint64_t* row_cells;
  const double* row_times;
  const uint64_t* exit_cells;  ///< There are exit_count cells for each row.
  /// Each holds the zone and the site after it, or the zone together with kKill.
  const uint32_t* exits;
  uint32_t row_count, exit_count;
  uint32_t width;

  // A zone that has not exited is "calm", or all down, if a random word is at most `calm`, whatever
  // its age. Otherwise its age picks a row of these tables.
  uint32_t age_count;
  uint64_t calm;
  const uint64_t* age_cells;
  const uint32_t* age_offsets;  ///< Where each row's cells begin, and where the last row's end.
  const uint32_t* states;
  std::int32_t first_age_row;

  [[nodiscard]] EASTSIM_INLINE uint32_t draw_row(uint64_t word) const {
    return draw_alias(row_cells, row_count, word);
  }

  [[nodiscard]] EASTSIM_INLINE uint32_t draw_exit(uint32_t row, uint64_t word) const {
    return exits[draw_alias(exit_cells + size_t{row} * exit_count, exit_count, word)];
  }

  /// Draws the configuration of a zone that is not calm. A B-spline is a mixture of rows, so
  /// interpolating in age amounts to choosing a row at random.
  [[nodiscard]] EASTSIM_INLINE uint32_t draw_state(double age, const RandomBlock& x) const {
    if (!(age > 0x1p-200)) return 0;
    const double place =
        kRowsInOctave * binary_logarithm(age) - first_age_row + five_uniforms(x.a, x.b) - 2;
    const auto row = static_cast<uint32_t>(smaller(larger(place, 0.0), age_count - 1.0));
    return states[draw_alias(age_cells + age_offsets[row], age_offsets[row + 1] - age_offsets[row],
                             (uint64_t{x.c} << 32) | x.d)];
  }
};

struct ZoneTables {
  /// Two types for each width up to `widest`: one that ends before a down-spin, and one before an
  /// anchor. The first may describe a narrower zone, which is just as valid.
  const ZoneType* types;
  uint32_t widest;

  /// The type of zone for an anchor that has `gap` sites before the next anchor, of which the first
  /// `flipped` have flipped before.
  [[nodiscard]] EASTSIM_INLINE const ZoneType& type_for(uint32_t gap, uint32_t flipped) const {
    const uint32_t room = smaller(flipped, widest);
    return types[smaller(2 * gap + 1, 2 * room + 1) - (gap > room ? 1 : 0)];
  }
};

}  // namespace eastsim::core
