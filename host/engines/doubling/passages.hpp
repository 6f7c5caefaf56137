// Many passages, which all go through the levels of one library together. Each is a lone process
// that goes on until its front has passed the longest distance.
#pragma once

#include <tuple>

#include "engines/doubling/span.hpp"
#include "model/setup/setup.hpp"

namespace eastsim::doubling {

struct Passages {
  struct Unfinished {
    std::uint32_t index;
    std::uint32_t passed;  ///< How many of the distances it has passed.
    std::uint32_t spins;   ///< How many up-spins it has.
  };

  std::vector<Unfinished> unfinished;
  std::vector<std::int64_t> spins;  ///< Their up-spins, one passage after another.

  /// What a checkpoint holds.
  static auto members(auto& self) { return std::tie(self.unfinished, self.spins); }

  static Passages at_start(const Setup& setup);

  /// Writes the times of the distances that are passed into the replica's tallies. Returns the
  /// number of draws.
  std::uint64_t advance(const Span& span, Replica& replica);
};

}  // namespace eastsim::doubling
