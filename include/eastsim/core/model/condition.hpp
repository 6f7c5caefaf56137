// A constraint that a user has written down: the sites that it looks at, and its truth table.
#pragma once

#include <array>

#include "eastsim/core/base/bit_plane.hpp"

namespace eastsim::core {

/// The steps along x, y and z from a site to another.
using Offset = std::array<std::int8_t, 3>;

inline constexpr uint32_t kMostOffsets = 12;

/// In a `pattern`, bit k is the spin at offsets[k]. No offset is zero, so the condition does not
/// depend on the spin that it constrains, and detailed balance holds whatever the table is.
struct Condition {
  uint32_t count;  ///< The number of offsets.
  /// Whether an extra up-spin can never turn the condition off.
  bool is_monotone;
  std::array<Offset, kMostOffsets> offsets;
  std::array<uint64_t, (1U << kMostOffsets) / 64> table;  ///< One bit for each pattern.

  [[nodiscard]] EASTSIM_INLINE uint32_t patterns() const { return 1U << count; }
  [[nodiscard]] EASTSIM_INLINE bool holds(uint32_t pattern) const {
    EASTSIM_EXPECT(pattern < patterns());
    return bit_at(table.data(), pattern) != 0;
  }
};

}  // namespace eastsim::core
