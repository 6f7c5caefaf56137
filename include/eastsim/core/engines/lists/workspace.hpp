// What the list engine works in. Nothing in it outlasts a sitting: see run.hpp.
#pragma once

#include <array>
#include <cstddef>

#include "eastsim/core/engines/lists/draws.hpp"
#include "eastsim/core/jobs/sampling.hpp"
#include "eastsim/core/model/axis.hpp"

namespace eastsim::core {

/// Of the lists from which attempts to flip up and to flip down are drawn.
struct ListSizes {
  uint32_t rises, falls;
};

/// The start of a workspace. A table of the lists' own follows, then marks that begin as zero, and
/// then the lists.
struct alignas(64) ListHeader {
  ListDraws draws;
  std::array<Axis, 3> axes;
  ListSizes sizes;
  uint32_t is_at_sample;
};

/// Rates of attempts, for each entry of a list. Those of rises have yet to be multiplied by eps.
struct EntryRates {
  float rise, fall;
};

/// An attempt returns the site that it has flipped, or this.
inline constexpr uint32_t kNoSite = ~0U;

}  // namespace eastsim::core
