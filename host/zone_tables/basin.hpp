// The configurations in which a zone may move unseen, and a zone's flips among them.
#pragma once

#include <cstdint>
#include <functional>
#include <vector>

namespace eastsim::zones {

/// Bit i is the site i + 1 places to the right of the anchor.
using Configuration = std::uint32_t;

/// The all-down configuration comes first.
using Basin = std::vector<Configuration>;

/// Told of work done, from any thread. It throws to abandon the work.
using WorkCallback = std::function<void(double)>;

/// Grown from the all-down configuration, by adding those that take the most flux. It has fewer
/// states if there are no more within `widest` sites.
Basin grow_basin(double eps, std::uint32_t states, std::uint32_t widest,
                 const WorkCallback& on_work);

std::uint32_t width_of(const Basin& basin);

/// A zone of one type, as a Markov chain that ends at an exit.
struct ZoneChain {
  struct Flip {
    std::uint32_t from, to;
    double rate;
  };

  /// Of the states of `basin` that fit in `sites`.
  ZoneChain(double eps, const Basin& basin, std::uint32_t sites, bool before_anchor);

  std::uint32_t width;
  Basin states;
  std::vector<Configuration> exits;  ///< as in core::ZoneType
  std::vector<double> weights;       ///< of the states in equilibrium, which balance the moves
  std::vector<Flip> moves;           ///< to states
  std::vector<Flip> leaks;           ///< to exits
};

/// The mean time spent in each state before the exit, from the all-down start. The chain must have
/// an exit.
std::vector<double> residence_times(const ZoneChain& chain);

}  // namespace eastsim::zones
