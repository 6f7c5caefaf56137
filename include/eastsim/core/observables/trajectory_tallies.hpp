// What a trajectory counts. These tallies need every flip in turn, so the host fills them in as it
// plays the flips back, and no kernel does.
#pragma once

#include "eastsim/core/observables/observable.hpp"

namespace eastsim::core {

/// The number of flips, and histograms of the times before and between the flips of each site.
struct FlipHistograms : Observable {
  static constexpr Role kRole = Role::summed;

  uint32_t samples;
  uint32_t bins;

  /// The number of flips up to a sample.
  [[nodiscard]] size_t flips(uint32_t sample) const { return tallies + sample; }
  /// The sites whose first flip falls in a bin.
  [[nodiscard]] size_t first_flips(uint32_t bin) const { return flips(samples) + bin; }
  /// The intervals between two flips of a site whose length falls in a bin. An interval is counted
  /// only if it began so early that any length in its bin would have ended within the run.
  [[nodiscard]] size_t exchanges(uint32_t bin) const { return first_flips(bins) + bin; }
  /// The flips that are early enough in that sense for this bin, but not for the next.
  [[nodiscard]] size_t latest_starts(uint32_t bin) const { return exchanges(bins) + bin; }

  /// The time of each site's latest flip is kept, as the bits of a double.
  [[nodiscard]] size_t state_words(const Lattice& lattice) const {
    return samples != 0 ? lattice.sites : 0;
  }

  template <class Visit>
  void fields(const Lattice&, uint32_t, Visit visit) const {
    visit({"flips", "sample", {.length = 0, .work = 0}}, samples);
    for (const char* name : {"first_flips", "exchanges", "latest_starts"})
      visit({name, "bin"}, bins);
  }
  template <class Group>
  EASTSIM_INLINE void measure(const Sample&) const {}
};

/// A corner of the first replica at each sample, for the pictures. In three dimensions it lies in
/// the plane z = 0.
struct Frames : Observable {
  static constexpr Role kRole = Role::separate;

  uint32_t width;
  uint32_t height;  ///< A chain has one row.

  /// The first word of a row. `plane` is Plane::up or Plane::flipped.
  [[nodiscard]] size_t row(uint32_t sample, Plane plane, uint32_t y) const {
    return tallies +
           ((size_t{2} * sample + (plane == Plane::up ? 0 : 1)) * height + y) * words_for(width);
  }

  template <class Visit>
  void fields(const Lattice&, uint32_t samples, Visit visit) const {
    visit({"frames", "sample,word", {.length = 1.5, .work = 0}}, samples,
          2 * height * words_for(width));
  }
  template <class Group>
  EASTSIM_INLINE void measure(const Sample&) const {}
};

/// The length and the CRC-32 of a replica's log of flips, which is a file of its own.
struct FlipLogSeal : Observable {
  static constexpr Role kRole = Role::separate;

  uint32_t logs;  ///< It is 1 if the flips are saved.

  [[nodiscard]] size_t bytes() const { return tallies; }
  [[nodiscard]] size_t checksum() const { return tallies + 1; }

  template <class Visit>
  void fields(const Lattice&, uint32_t, Visit visit) const {
    for (const char* name : {"log_bytes", "log_checksum"}) visit({name, "log"}, logs);
  }
  template <class Group>
  EASTSIM_INLINE void measure(const Sample&) const {}
};

}  // namespace eastsim::core
