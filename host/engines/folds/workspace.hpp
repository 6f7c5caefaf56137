// The scratch memory of the fold engine. Nothing in it outlasts an epoch: see run.hpp.
#pragma once

#include <algorithm>
#include <cstdint>
#include <memory>
#include <vector>

#include "eastsim/core/base/event_draws.hpp"
#include "engines/folds/cell.hpp"

namespace eastsim::folds {

/// The length of an epoch, in units of 32 events. It makes the filling of the cells a small part of
/// the work.
inline std::uint32_t refills_in_epoch(std::uint32_t sites) {
  return std::clamp(sites / 64, 1U << 9, 1U << 16);
}

struct Workspace {
  /// Makes room for a torus of this size. The arrays are never cleared as a whole, so the pages
  /// that the lists do not reach take no memory.
  void fit(std::uint32_t sites) {
    if (sites <= room) return;
    *this = {};
    cells = std::make_unique_for_overwrite<Cell[]>(sites);
    entries = std::make_unique_for_overwrite<std::uint32_t[]>(std::size_t{kNoList} * sites);
    clock = std::make_unique_for_overwrite<double[]>(core::kFanOut * refills_in_epoch(sites) + 1);
    room = sites;
  }

  core::EventDraws draws{};
  std::unique_ptr<Cell[]> cells;
  std::unique_ptr<std::uint32_t[]> entries;  ///< Each list has room for every site.
  std::unique_ptr<double[]> clock;           ///< One reading for each stamp.
  /// The hidden sites that have been found up, and whose neighbours have yet to be told.
  std::vector<std::uint32_t> found_up;
  std::uint32_t room = 0;
};

}  // namespace eastsim::folds
