// A long open chain behind a clamped up-spin, which is kept as a list of its up-spins.
#pragma once

#include <span>
#include <tuple>

#include "eastsim/core/engines/doubling/chain.hpp"
#include "model/setup/setup.hpp"

namespace eastsim::doubling {

using core::doubling::ChainExtent;
using core::doubling::FrontValues;
using core::doubling::Span;

ChainExtent extent_of(const Setup& setup);

struct Chain {
  std::vector<std::int64_t> up;        ///< The up-spins, without the clamped one.
  std::vector<FrontValues> passed;     ///< They rise, and neither touch nor overlap.
  std::vector<std::int64_t> at_start;  ///< The up-spins at time zero, from site 0 on.
  std::vector<std::vector<std::int64_t>> at_waiting_times;

  /// What a checkpoint holds.
  static auto members(auto& self) {
    return std::tie(self.up, self.passed, self.at_start, self.at_waiting_times);
  }

  /// Makes each site up with the probability `density`.
  static Chain random(const ChainExtent& extent, double density, core::Key key);

  /// Returns the number of draws.
  std::uint64_t advance(const Span& span, const ChainExtent& extent);

  /// Sets `passed` to the union of some intervals whose first values rise.
  void assign_passed(std::span<const FrontValues> intervals);
  /// Fills in the replica's next sample.
  void take_sample(Replica& replica);
};

}  // namespace eastsim::doubling
