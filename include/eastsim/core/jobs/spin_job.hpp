// What is fixed while a chain runs.
#pragma once

#include "eastsim/core/base/random.hpp"
#include "eastsim/core/model/facilitation_rule.hpp"
#include "eastsim/core/model/rates.hpp"
#include "eastsim/core/observables/measurements.hpp"

namespace eastsim::core {

/// The flips that an engine has to report as they happen.
enum class Watch : uint32_t {
  nothing,
  first_flips,  ///< The first flip of each target of PassageTimes.
  every_flip,   ///< Every flip, which Uptimes needs.
};

enum class Stop : uint32_t {
  at_last_sample,
  /// The run also stops when the last site flips. That site must be a target of PassageTimes.
  at_passage,
};

inline constexpr uint32_t kLongestSegment = 64;

/// Where the table of a graph is. GraphNeighbours describes its layout.
struct GraphTable {
  const uint32_t* shared;  ///< The table of a graph that the user gave, or null.
  bool is_random;          ///< Whether each replica draws a graph of its own.
  uint32_t state;          ///< Where that graph begins among the replica's words.

  [[nodiscard]] EASTSIM_INLINE const uint32_t* of(const uint64_t* words) const {
    return is_random ? reinterpret_cast<const uint32_t*>(words + state) : shared;
  }
};

struct SpinJob {
  Rates rates;
  Rule rule;
  Key key;
  Lattice lattice;
  Schedule schedule;
  Measurements measurements;
  Watch watch;
  Stop stop;
  uint32_t segment_sites;  ///< The most sites in a segment of the lane engine.
  GraphTable graph;

  [[nodiscard]] EASTSIM_INLINE bool is_east_chain() const { return rule.is_east_chain_on(lattice); }
  /// Whether this is the East chain, with or without softness.
  [[nodiscard]] EASTSIM_INLINE bool is_directed_chain() const {
    return lattice.is_chain() && rule.is_east();
  }
  [[nodiscard]] EASTSIM_INLINE uint32_t sites() const { return lattice.sites; }
  [[nodiscard]] EASTSIM_INLINE bool ring() const { return lattice.periodic; }
  [[nodiscard]] EASTSIM_INLINE uint32_t words() const { return lattice.words(); }
  [[nodiscard]] EASTSIM_INLINE size_t plane(Plane which) const { return lattice.plane(which); }

  /// Roughly how many events take a warp as long as one sample does. A launch charges them to its
  /// budget.
  [[nodiscard]] EASTSIM_INLINE uint32_t events_in_sample() const {
    const uint64_t passes = 8 + measurements.extra_passes(lattice);
    return static_cast<uint32_t>(smaller(words() * passes / 256, uint64_t{1} << 30));
  }

  template <class Observable>
  [[nodiscard]] EASTSIM_INLINE const Observable& get() const {
    return measurements.get<Observable>();
  }
  [[nodiscard]] EASTSIM_INLINE size_t count(Count which, uint32_t sample) const {
    return get<SiteCounts>().at(which, sample);
  }
};

/// The length of the next window of time. A window that would pass a sample time ends there.
EASTSIM_INLINE double window_span(const SpinJob& job, const Progress& progress) {
  return larger(0.0, smaller(progress.window, progress.until(job.schedule.times[progress.sample])));
}

}  // namespace eastsim::core
