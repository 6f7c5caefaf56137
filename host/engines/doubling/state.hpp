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

    friend bool operator==(const Clock&, const Clock&) = default;
  };

  Clock clock;
  Library library;
  Chain chain;        ///< The chain of `equilibrium` or `quench`. A passage leaves it empty.
  Passages passages;  ///< The passages under way. Other experiments have none.

  /// What a checkpoint holds.
  static auto members(auto& self) {
    return std::tie(self.clock, self.library, self.chain, self.passages);
  }
};

bool same_states(const State& a, const State& b);

extern const StateFormat kStateFormat;

}  // namespace eastsim::doubling
