// The time that each spin has spent up. It needs every flip, and so rates that do not fold.
#pragma once

#include "eastsim/core/observables/observable.hpp"

namespace eastsim::core {

/// Bin 0 is m = 0 and bin 1 is m = 1. Then m falls, with four bins to each factor of two.
inline constexpr uint32_t kFirstMobilityBin = 2;

EASTSIM_INLINE uint32_t mobility_bin(uint64_t up_ticks, uint64_t all_ticks, uint32_t bins) {
  if (up_ticks == 0) return 0;
  if (up_ticks == all_ticks) return 1;
  const double m = static_cast<double>(up_ticks) / static_cast<double>(all_ticks);
  const uint64_t below_one = same_bits<uint64_t>(1.0) - 1;
  const uint64_t quarter_octaves = (below_one - smaller(same_bits<uint64_t>(m), below_one)) >> 50;
  return smaller(kFirstMobilityBin + static_cast<uint32_t>(quarter_octaves), bins - 1);
}

/// The upper edge of a bin from kFirstMobilityBin on.
EASTSIM_INLINE double mobility_edge(uint32_t bin) {
  return same_bits<double>(same_bits<uint64_t>(1.0) - (uint64_t{bin - kFirstMobilityBin} << 50));
}

/// Its state is a sum of ticks for each site, and then those sums as the window began.
struct Uptimes : Observable {
  static constexpr Role kRole = Role::summed;

  uint32_t kept_sites;    ///< The number of sites whose own time spent up is kept as a tally.
  uint32_t bins;          ///< The bins of the histogram of the share of time spent up.
  double ticks_per_time;  ///< Time is summed in whole ticks, with this many to a unit of time.

  [[nodiscard]] EASTSIM_INLINE uint64_t ticks_at(double time) const {
    return static_cast<uint64_t>(time * ticks_per_time);
  }
  [[nodiscard]] EASTSIM_INLINE size_t kept(uint32_t sample) const {
    return tallies + sample * kept_sites;
  }
  [[nodiscard]] EASTSIM_INLINE size_t mobility(const Schedule& schedule, uint32_t sample) const {
    return kept(schedule.samples) + sample * bins;
  }

  [[nodiscard]] size_t state_words(const Lattice& lattice) const {
    return bins != 0 ? size_t{2} * lattice.sites : 0;
  }

  template <class Visit>
  void fields(const Lattice&, uint32_t samples, Visit visit) const {
    visit({"uptime", "sample,site", {.reading = 50}}, samples, kept_sites);
    visit({"mobility", "sample,bin"}, samples, bins);
  }

  /// Time spent up is the sum of the down-flip times less the sum of the up-flip times.
  EASTSIM_INLINE void note(const ReplicaView& replica, uint32_t site, bool now_up,
                           double time) const {
    const uint64_t ticks = ticks_at(time);
    replica.words[state + site] += now_up ? 0 - ticks : ticks;
  }
  EASTSIM_INLINE void forget_window(const Lattice& lattice, const ReplicaView& replica,
                                    uint32_t site) const {
    replica.words[state + site] = replica.words[state + lattice.sites + site];
  }
  EASTSIM_INLINE void keep_window(const Lattice& lattice, const ReplicaView& replica,
                                  uint32_t site) const {
    replica.words[state + lattice.sites + site] = replica.words[state + site];
  }

  template <class Group>
  EASTSIM_INLINE void measure(const Sample& sample) const {
    if (bins == 0) return;
    const ReplicaView& replica = sample.replica;
    const uint64_t now = ticks_at(sample.schedule.times[sample.index]);
    EASTSIM_NO_UNROLL
    for (uint32_t site = Group::lane(); site < sample.lattice.sites; site += Group::kWidth) {
      const uint64_t ticks =
          replica.words[state + site] + now * bit_at(sample.plane(Plane::up), site);
      if (site < kept_sites)
        replica.tallies[kept(sample.index) + site] = static_cast<int64_t>(ticks);
      Group::add(replica.tallies + mobility(sample.schedule, sample.index) +
                     mobility_bin(ticks, now, bins),
                 1);
    }
  }
};

}  // namespace eastsim::core
