// Many passages, which all go through the levels of one library together.
#pragma once

#include <span>
#include <tuple>

#include "eastsim/core/engines/doubling/passage.hpp"
#include "model/setup/setup.hpp"

namespace eastsim::doubling {

using core::doubling::Passage;
using core::doubling::Span;

/// The front at which each of a setup's distances is passed.
std::vector<std::int64_t> passage_targets(const Setup& setup);
/// The tallies of core::PassageSamples.
std::span<std::int64_t> passage_times(Replica& replica);

struct Passages {
  std::vector<Passage> unfinished;
  std::vector<std::int64_t> spins;  ///< Their up-spins, one passage after another.

  /// What a checkpoint holds.
  static auto members(auto& self) { return std::tie(self.unfinished, self.spins); }

  static Passages at_start(const Setup& setup);
  /// Writes the times of the distances that are passed into the replica's tallies. Returns the
  /// number of draws.
  std::uint64_t advance(const Span& span, Replica& replica);
};

}  // namespace eastsim::doubling
