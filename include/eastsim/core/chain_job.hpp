// What is fixed while a chain runs, and where its state and its tallies lie in memory.
#pragma once

#include <cstddef>

#include "eastsim/core/bit_plane.hpp"
#include "eastsim/core/random.hpp"
#include "eastsim/core/rates.hpp"
#include "eastsim/core/replica.hpp"

namespace eastsim::core {

enum class Watch : uint32_t {
  nothing,
  first_flips,  ///< of the targets, on an open chain with a clamped up-spin on its left
  every_flip,   ///< for time averages; needs rates that do not fold
};

enum class Plane : uint32_t { up, folded, flipped, origin, first_snapshot };

/// Counts of sites, taken at every sample time.
enum class Count : uint32_t { up, up_again, persistent_up, persistent_down, kinds };

inline constexpr uint32_t kLongestSegment = 64;

struct ChainJob {
  Rates rates;
  Key key;
  uint32_t sites;
  Watch watch;
  uint32_t samples;
  uint32_t snapshots;      ///< waiting times, at which the spins are kept for later overlaps
  uint32_t targets;        ///< sites whose first flip is timed
  uint32_t late_targets;   ///< all of them, if their times need a third tally
  uint32_t max_length;     ///< domains are counted by length up to this
  uint32_t kept_sites;     ///< sites whose time spent up is a tally
  uint32_t mobility_bins;  ///< bins of the share of time spent up
  uint32_t segment_sites;  ///< the lane engine's longest segment
  double ticks_per_time;   ///< time spent up is summed in whole ticks
  /// Sample times, then the sample of each snapshot, then the site of each target, each rising.
  const double* schedule;

  [[nodiscard]] EASTSIM_INLINE bool ring() const { return watch != Watch::first_flips; }
  [[nodiscard]] EASTSIM_INLINE uint32_t words() const { return words_for(sites); }
  [[nodiscard]] EASTSIM_INLINE uint32_t snapshot_sample(uint32_t snapshot) const {
    return static_cast<uint32_t>(schedule[samples + snapshot]);
  }
  [[nodiscard]] EASTSIM_INLINE uint32_t target_site(uint32_t target) const {
    return static_cast<uint32_t>(schedule[samples + snapshots + target]);
  }

  // Offsets into a replica's words. With Watch::first_flips, the origin plane marks the targets.
  [[nodiscard]] EASTSIM_INLINE size_t plane(Plane which, uint32_t snapshot = 0) const {
    return size_t{static_cast<uint32_t>(which) + snapshot} * words();
  }
  [[nodiscard]] EASTSIM_INLINE size_t uptime() const {
    return plane(Plane::first_snapshot, snapshots);
  }
  [[nodiscard]] EASTSIM_INLINE size_t uptime_before_window() const { return uptime() + sites; }
  [[nodiscard]] EASTSIM_INLINE size_t state_size() const {
    return uptime() + (watch == Watch::every_flip ? size_t{2} * sites : 0);
  }

  // Offsets into a ring's tallies. An open chain has two or three for each target instead.
  [[nodiscard]] EASTSIM_INLINE size_t count(Count which, uint32_t sample) const {
    return size_t{static_cast<uint32_t>(which)} * samples + sample;
  }
  [[nodiscard]] EASTSIM_INLINE size_t lengths(uint32_t sample) const {
    return count(Count::kinds, 0) + size_t{sample} * max_length;
  }
  [[nodiscard]] EASTSIM_INLINE size_t overlaps(uint32_t sample) const {
    return lengths(samples) + size_t{sample} * snapshots;
  }
  [[nodiscard]] EASTSIM_INLINE size_t kept_uptimes(uint32_t sample) const {
    return overlaps(samples) + size_t{sample} * kept_sites;
  }
  [[nodiscard]] EASTSIM_INLINE size_t mobility(uint32_t sample) const {
    return kept_uptimes(samples) + size_t{sample} * mobility_bins;
  }
  [[nodiscard]] EASTSIM_INLINE size_t tally_size() const {
    return ring() ? mobility(samples) : size_t{2} * targets + late_targets;
  }
};

/// The next window of time, which ends at a sample time if it reaches one.
EASTSIM_INLINE double window_span(const ChainJob& job, const Progress& progress) {
  return larger(0.0, smaller(progress.window, progress.until(job.schedule[progress.sample])));
}

}  // namespace eastsim::core
