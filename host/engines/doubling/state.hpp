// What a replica of the doubling engine keeps in Replica::engine_state.
#pragma once

#include <tuple>

#include "engines/doubling/chain.hpp"
#include "engines/doubling/library/library.hpp"
#include "engines/doubling/passages.hpp"

namespace eastsim::doubling {

struct State {
  struct Clock {
    double time = 0;          ///< The time that the chain or the passages have reached.
    std::uint64_t spans = 0;  ///< The spans that took them there.
  };

  Clock clock;
  Library library;
  Chain chain;        ///< It is empty for `passage`.
  Passages passages;  ///< They are empty for any other experiment.

  /// What a checkpoint holds.
  static auto members(auto& self) {
    return std::tie(self.clock, self.library, self.chain, self.passages);
  }
};

extern const StateFormat kStateFormat;

}  // namespace eastsim::doubling
