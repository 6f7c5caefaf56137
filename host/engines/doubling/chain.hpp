// A long open chain behind a clamped up-spin, which is kept as a list of its up-spins.
#pragma once

#include <tuple>

#include "engines/doubling/span.hpp"
#include "model/setup/listed_chain.hpp"

namespace eastsim::doubling {

/// Where a chain begins and ends. The measured sites are counted from 0.
struct ChainExtent {
  /// The clamped up-spin. It is so far to the left that no measured site feels it.
  std::int64_t clamp;
  std::int64_t last_site;  ///< The last site of a domain or a pair that is counted.
};

ChainExtent extent_of(const Setup& setup);

struct Chain {
  std::vector<std::int64_t> up;  ///< The up-spins, without the clamped one.
  /// The values that fronts have passed, as disjoint intervals. They hold 2y if site y has had a
  /// legal ring, and 2y + 1 if it has flipped.
  std::vector<SiteInterval> passed;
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

  /// Fills in the replica's next sample.
  void take_sample(Replica& replica);
};

}  // namespace eastsim::doubling
