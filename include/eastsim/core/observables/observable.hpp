// The base of the observables, the schedule of samples, and what an observable sees at each sample.
#pragma once

#include <cstddef>

#include "eastsim/core/base/replica.hpp"
#include "eastsim/core/model/lattice.hpp"

namespace eastsim::core {

struct Schedule {
  const double* times;
  /// Rising whole numbers that one observable needs: sample indices for Overlaps, or sites for
  /// PassageTimes.
  const uint32_t* marks;
  uint32_t samples;
};

/// A chain at a sample time, with every site revealed.
struct Sample {
  const Lattice& lattice;
  const Schedule& schedule;
  const ReplicaView& replica;
  uint32_t index;

  [[nodiscard]] EASTSIM_INLINE const uint64_t* plane(Plane which) const {
    return replica.words + lattice.plane(which);
  }
};

/// What one tally costs the analysis, relative to a tally that makes one row of domains.csv. These
/// costs go into estimates, and never into a result.
struct TallyCost {
  double length = 1;     ///< How much text its rows take.
  double work = 1;       ///< The time that it takes for each block of the jackknife.
  double reading = 1.5;  ///< The time that it takes for each replica.
};

/// The name under which some tallies are stored, what their rows and columns count, and what each
/// of them costs.
struct FieldLabel {
  FieldLabel(const char* its_name, const char* its_axes = "sample", TallyCost its_cost = {})
      : name(its_name), axes(its_axes), cost(its_cost) {}

  const char* name;
  const char* axes;  ///< A word for the rows. If there are columns, a comma and a word for them.
  TallyCost cost;
};

/// The base of every observable. An observable is switched off while its own members are zero. It
/// has to declare these three, and may replace the functions below.
///
///     kRole                             what its tallies are for
///     fields(lattice, samples, visit)   calls visit(label, rows, columns...) for each field
///     measure<Group>(sample)            adds integers to them, so the order of sums cannot matter
struct Observable {
  uint32_t tallies;  ///< Where its tallies begin among the replica's.
  uint32_t state;    ///< Where its state begins among the replica's words.

  /// The words that it keeps from one sample to the next.
  [[nodiscard]] size_t state_words(const Lattice&) const { return 0; }
  /// The passes over a bit plane that a sample takes, if that is more than a few. Every job pays
  /// for a few. This number shortens an epoch of the list engine, so it is part of those results.
  [[nodiscard]] EASTSIM_INLINE uint32_t extra_passes(const Lattice&) const { return 0; }
  /// The seconds that those passes take on a nominal core, for estimates.
  [[nodiscard]] double extra_seconds(const Lattice&) const { return 0; }
};

}  // namespace eastsim::core
