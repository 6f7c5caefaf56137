// Measures a long open chain from a list of its up-spins, with no need of bit planes. Sites have 64
// bits here, and are counted from the first measured site.
#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "model/setup/setup.hpp"

namespace eastsim {

/// The sites from `first` up to, but not including, `end`.
struct SiteInterval {
  std::int64_t first, end;
};

/// Counts the up-spins that an earlier configuration had in an interval of the measured sites.
using UpSpinCounter = std::function<std::int64_t(SiteInterval)>;

/// The counter for a rising list of up-spins, which must outlive it. It is quickest if it is asked
/// about intervals from left to right.
UpSpinCounter counter_for(std::span<const std::int64_t> up);

/// A chain at a sample time. Both lists rise and begin at site 0 or later. They have to go on
/// beyond the measured sites for as far as the longest domain or pair that is counted.
struct ListedChain {
  std::span<const std::int64_t> up;
  std::span<const SiteInterval> flipped;  ///< The sites that have flipped, as disjoint intervals.
  UpSpinCounter at_start;
  /// One counter for each waiting time that has been reached, including one at this very sample.
  std::vector<UpSpinCounter> at_waiting_times = {};
  std::int64_t rung = 0;  ///< The count for core::RungSites, if the engine knows it.
};

/// The distances at which a setup counts pairs of flipped sites. They rise from 0.
std::vector<std::int64_t> pair_distances_of(const Setup& setup);

/// Fills in the tallies of the replica's next sample, and moves its clock on to that time. It does
/// for a list what core::take_sample() does for bit planes.
void take_listed_sample(const ListedChain& chain, Replica& replica);

}  // namespace eastsim
