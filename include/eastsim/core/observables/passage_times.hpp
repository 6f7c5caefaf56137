// The times at which chosen sites of an open chain first flip. The schedule marks those sites.
#pragma once

#include "eastsim/core/observables/observable.hpp"

namespace eastsim::core {

/// A passage time is two tallies: its whole part, and its fraction in these units.
inline constexpr double kPassageUnit = 0x1p-52;
inline constexpr double kLatestInTwoTallies = 1e16;
/// If times can be later than this, a third tally counts whole eras of this length, and the first
/// holds the remainder.
inline constexpr double kPassageEra = 0x1p62;
inline constexpr int64_t kNotPassed = -1;

struct PassageTimes : Observable {
  static constexpr Role kRole = Role::summed;

  uint32_t targets;
  bool late;  ///< Whether times need the third tally.

  template <class Visit>
  void fields(const Lattice&, uint32_t, Visit visit) const {
    visit({"time_whole", "distance"}, targets);
    visit({"time_fraction", "distance"}, targets);
    visit({"time_eras", "distance"}, late ? targets : 0);
  }

  template <class Group>
  EASTSIM_INLINE void measure(const Sample&) const {}

  [[nodiscard]] EASTSIM_INLINE uint32_t target_of(const Schedule& schedule, uint32_t site) const {
    uint32_t low = 0;
    for (uint32_t high = targets - 1; low < high;) {
      const uint32_t middle = (low + high) / 2;
      if (schedule.marks[middle] < site) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /// Records a passage at a time before kPassageEra.
  EASTSIM_INLINE void note(const ReplicaView& replica, uint32_t target, double time) const {
    EASTSIM_EXPECT(target < targets && time >= 0 && time < kPassageEra);
    const auto whole = static_cast<int64_t>(time);
    replica.tallies[whole_at(target)] = whole;
    replica.tallies[fraction_at(target)] =
        static_cast<int64_t>((time - static_cast<double>(whole)) / kPassageUnit);
  }

  EASTSIM_INLINE void note_any_time(const ReplicaView& replica, uint32_t target,
                                    double time) const {
    const auto eras = static_cast<int64_t>(time / kPassageEra);
    if (eras != 0) replica.tallies[eras_at(target)] = eras;
    note(replica, target, time - static_cast<double>(eras) * kPassageEra);
  }

  EASTSIM_INLINE void forget(const ReplicaView& replica, uint32_t target) const {
    replica.tallies[whole_at(target)] = kNotPassed;
    replica.tallies[fraction_at(target)] = 0;
  }

  [[nodiscard]] EASTSIM_INLINE bool is_passed(const int64_t* replica, uint32_t target) const {
    return replica[whole_at(target)] != kNotPassed;
  }

  /// Reads the passage time of a target that has flipped.
  [[nodiscard]] double time_in(const int64_t* replica, uint32_t target) const {
    const double fraction = static_cast<double>(replica[fraction_at(target)]) + 0.5;
    return static_cast<double>(replica[whole_at(target)]) + fraction * kPassageUnit +
           (late ? static_cast<double>(replica[eras_at(target)]) * kPassageEra : 0);
  }

 private:
  [[nodiscard]] EASTSIM_INLINE uint32_t whole_at(uint32_t target) const { return tallies + target; }
  [[nodiscard]] EASTSIM_INLINE uint32_t fraction_at(uint32_t target) const {
    return whole_at(targets + target);
  }
  [[nodiscard]] EASTSIM_INLINE uint32_t eras_at(uint32_t target) const {
    return whole_at(2 * targets + target);
  }
};

}  // namespace eastsim::core
