// The sites that can never flip from the start. They are counted as a replica is made.
#pragma once

#include <initializer_list>

#include "eastsim/core/observables/observable.hpp"

namespace eastsim::core {

struct BlockedSites : Observable {
  static constexpr Role kRole = Role::summed;

  uint32_t starts;  ///< One to switch it on.

  [[nodiscard]] size_t up() const { return tallies; }
  [[nodiscard]] size_t down() const { return tallies + 1; }
  /// This tally is 1 if any site is blocked.
  [[nodiscard]] size_t any() const { return tallies + 2; }

  template <class Visit>
  void fields(const Lattice&, uint32_t, Visit visit) const {
    for (const char* name : {"blocked_up", "blocked_down", "blocked_any"})
      visit({name, "start"}, starts);
  }

  template <class Group>
  EASTSIM_INLINE void measure(const Sample&) const {}
};

}  // namespace eastsim::core
