// A zone's basin, which is the set of configurations that it may move through without being
// simulated, and the flips between them.
#pragma once

#include <cstdint>
#include <functional>
#include <vector>

namespace eastsim::zones {

/// Bit i is the site i + 1 places to the right of the anchor.
using Configuration = std::uint32_t;

/// The all-down configuration comes first.
using Basin = std::vector<Configuration>;

/// Receives amounts of work as they are done, on any thread. It may throw to abandon the work.
using WorkCallback = std::function<void(double)>;

/// Grows a basin from the all-down configuration, by adding the configurations that take the most
/// flux. It has fewer than `states` if there are no more within `widest` sites.
Basin grow_basin(double eps, std::uint32_t states, std::uint32_t widest,
                 const WorkCallback& on_work);

std::uint32_t width_of(const Basin& basin);

/// A zone of one type, as a Markov chain that ends at an exit.
struct ZoneChain {
  struct Flip {
    std::uint32_t from, to;
    double rate;
  };

  /// Builds the chain on those states of `basin` that fit in `sites` sites.
  ZoneChain(double eps, const Basin& basin, std::uint32_t sites, bool before_anchor);

  std::uint32_t width;
  Basin states;
  std::vector<Configuration> exits;  ///< The exits, encoded as in core::ZoneType.
  /// The equilibrium weights of the states, with which the moves obey detailed balance.
  std::vector<double> weights;
  std::vector<Flip> moves;  ///< The flips that lead to another state.
  std::vector<Flip> leaks;  ///< The flips that lead to an exit.
};

/// The mean time spent in each state before the exit, from the all-down start. The chain must have
/// an exit.
std::vector<double> residence_times(const ZoneChain& chain);

}  // namespace eastsim::zones
