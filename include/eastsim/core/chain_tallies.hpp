// What is measured on a chain. Tallies are integers, so no order of summation can change them.
#pragma once

#include "eastsim/core/chain_job.hpp"

namespace eastsim::core {

/// A passage time is two tallies: its whole part, and its fraction in these units.
inline constexpr double kPassageUnit = 0x1p-52;
/// Where times can pass 1e16, a third tally counts these, and the whole part is what remains.
inline constexpr double kPassageEra = 0x1p62;
inline constexpr int64_t kNotPassed = -1;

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

EASTSIM_INLINE uint64_t ticks_at(const ChainJob& job, double time) {
  return static_cast<uint64_t>(time * job.ticks_per_time);
}

EASTSIM_INLINE uint32_t target_of(const ChainJob& job, uint32_t site) {
  uint32_t low = 0;
  for (uint32_t high = job.targets - 1; low < high;) {
    const uint32_t middle = (low + high) / 2;
    if (job.target_site(middle) < site) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low;
}

/// Notes a watched flip: any flip, or a target's first. One thread calls this.
EASTSIM_INLINE void note_flip(const ChainJob& job, const ReplicaView& replica, uint32_t site,
                              bool now_up, double time) {
  if (job.watch == Watch::every_flip) {
    // Time spent up is the sum of the down-flip times less the sum of the up-flip times.
    const uint64_t ticks = ticks_at(job, time);
    replica.words[job.uptime() + site] += now_up ? 0 - ticks : ticks;
    return;
  }
  const uint32_t target = target_of(job, site);
  const auto whole = static_cast<int64_t>(time);
  replica.tallies[target] = whole;
  replica.tallies[job.targets + target] =
      static_cast<int64_t>((time - static_cast<double>(whole)) / kPassageUnit);
}

/// As note_flip, for a target and any time.
EASTSIM_INLINE void note_late_passage(const ChainJob& job, const ReplicaView& replica,
                                      uint32_t site, double time) {
  const auto eras = static_cast<int64_t>(time / kPassageEra);
  if (eras != 0) replica.tallies[2 * job.targets + target_of(job, site)] = eras;
  note_flip(job, replica, site, true, time - static_cast<double>(eras) * kPassageEra);
}

/// Takes back what note_flip has noted about a site since the window began.
EASTSIM_INLINE void forget_flips(const ChainJob& job, const ReplicaView& replica, uint32_t site) {
  if (job.watch == Watch::every_flip) {
    replica.words[job.uptime() + site] = replica.words[job.uptime_before_window() + site];
    return;
  }
  const uint32_t target = target_of(job, site);
  replica.tallies[target] = kNotPassed;
  replica.tallies[job.targets + target] = 0;
}

/// Distance from the up-spin at `site` to the next, or more than `limit` if that is further.
EASTSIM_INLINE uint32_t domain_length(const uint64_t* up, uint32_t sites, uint32_t site,
                                      uint32_t limit) {
  uint32_t length = 1;
  for (; length <= limit; length += 64) {
    const uint64_t ahead = read_sites(up, sites, wrapped(site + length, sites), 64);
    if (ahead != 0) return length + lowest_bit(ahead);
  }
  return length;
}

template <class Group>
EASTSIM_INLINE void count_sites(const ChainJob& job, const ReplicaView& replica, uint32_t sample) {
  uint32_t up_now = 0;
  uint32_t up_again = 0;
  uint32_t persistent_up = 0;
  uint32_t flipped_any = 0;
  EASTSIM_NO_UNROLL
  for (uint32_t w = Group::lane(); w < job.words(); w += Group::kWidth) {
    const uint64_t up = replica.words[job.plane(Plane::up) + w];
    const uint64_t flipped = replica.words[job.plane(Plane::flipped) + w];
    const uint64_t origin = replica.words[job.plane(Plane::origin) + w];
    up_now += count_bits(up);
    up_again += count_bits(up & origin);
    persistent_up += count_bits(origin & ~flipped);
    flipped_any += count_bits(flipped);
  }
  Group::add(replica.tallies + job.count(Count::up, sample), up_now);
  Group::add(replica.tallies + job.count(Count::up_again, sample), up_again);
  Group::add(replica.tallies + job.count(Count::persistent_up, sample), persistent_up);
  Group::add(replica.tallies + job.count(Count::persistent_down, sample),
             int64_t{Group::leader() ? job.sites : 0} - flipped_any - persistent_up);
}

template <class Group>
EASTSIM_INLINE void count_domains(const ChainJob& job, const ReplicaView& replica,
                                  uint32_t sample) {
  const uint64_t* up = replica.words + job.plane(Plane::up);
  int64_t* lengths = replica.tallies + job.lengths(sample);
  const uint32_t limit = job.max_length;
  for (uint32_t w = Group::lane(); w < job.words(); w += Group::kWidth) {
    for (uint64_t rest = up[w]; rest != 0;) {
      const uint32_t bit = lowest_bit(rest);
      rest &= rest - 1;
      const uint32_t length =
          rest != 0 ? lowest_bit(rest) - bit : domain_length(up, job.sites, 64 * w + bit, limit);
      if (length <= limit) Group::add(lengths + length - 1, 1);
    }
  }
}

template <class Group>
EASTSIM_INLINE void count_overlaps(const ChainJob& job, const ReplicaView& replica,
                                   uint32_t sample) {
  const uint64_t* up = replica.words + job.plane(Plane::up);
  for (uint32_t k = 0; k < job.snapshots && job.snapshot_sample(k) <= sample; ++k) {
    uint64_t* snapshot = replica.words + job.plane(Plane::first_snapshot, k);
    const bool due = job.snapshot_sample(k) == sample;
    uint32_t overlap = 0;
    EASTSIM_NO_UNROLL
    for (uint32_t w = Group::lane(); w < job.words(); w += Group::kWidth) {
      if (due) snapshot[w] = up[w];
      overlap += count_bits(up[w] & snapshot[w]);
    }
    Group::add(replica.tallies + job.overlaps(sample) + k, overlap);
  }
}

template <class Group>
EASTSIM_INLINE void count_uptimes(const ChainJob& job, const ReplicaView& replica,
                                  uint32_t sample) {
  const uint64_t now = ticks_at(job, job.schedule[sample]);
  EASTSIM_NO_UNROLL
  for (uint32_t site = Group::lane(); site < job.sites; site += Group::kWidth) {
    const uint64_t ticks = replica.words[job.uptime() + site] +
                           now * bit_at(replica.words + job.plane(Plane::up), site);
    if (site < job.kept_sites) {
      replica.tallies[job.kept_uptimes(sample) + site] = static_cast<int64_t>(ticks);
    }
    Group::add(replica.tallies + job.mobility(sample) + mobility_bin(ticks, now, job.mobility_bins),
               1);
  }
}

/// Measures a chain that has reached its next sample time with every site revealed.
template <class Group>
EASTSIM_INLINE void take_sample(const ChainJob& job, const ReplicaView& replica) {
  Progress& progress = *replica.progress;
  const uint32_t sample = progress.sample;
  if (job.ring()) {
    count_sites<Group>(job, replica, sample);
    if (job.max_length != 0) count_domains<Group>(job, replica, sample);
    count_overlaps<Group>(job, replica, sample);
    if (job.watch == Watch::every_flip) count_uptimes<Group>(job, replica, sample);
  }
  Group::sync();
  if (Group::leader()) {
    progress.time = job.schedule[sample];
    progress.time_low = 0;
    progress.sample = sample + 1;
    if (sample + 1 == job.samples) progress.done = 1;
  }
  Group::sync();
}

}  // namespace eastsim::core
