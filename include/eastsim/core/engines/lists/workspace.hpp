// The scratch memory of the list engine. Nothing in it outlasts an epoch: see run.hpp.
#pragma once

#include <array>
#include <cstddef>

#include "eastsim/core/base/event_draws.hpp"
#include "eastsim/core/jobs/sampling.hpp"
#include "eastsim/core/model/axis.hpp"

namespace eastsim::core {

/// The sizes of the lists from which attempts to flip up and to flip down are drawn.
struct ListSizes {
  uint32_t rises, falls;
};

/// The start of a workspace. After it come the lists' table, their marks (which start as zero), and
/// the lists themselves.
struct alignas(64) ListHeader {
  EventDraws draws;
  std::array<Axis, 3> axes;
  const uint32_t* neighbours;  ///< The table of a graph.
  ListSizes sizes;
  uint32_t is_at_sample;
};

/// The rates of attempts for each entry of a list. The rates of flips up have yet to be multiplied
/// by eps.
struct EntryRates {
  float rise, fall;
};

/// An attempt returns the site that it has flipped, or this value if it has flipped none.
inline constexpr uint32_t kNoSite = ~0U;

}  // namespace eastsim::core
