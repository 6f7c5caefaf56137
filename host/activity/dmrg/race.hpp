// A descent can settle in the wrong state with every sign of convergence, so several race.
#pragma once

#include "activity/dmrg/descent.hpp"

namespace eastsim::activity {

class Race {
 public:
  Race(const Problem& problem, Descent first) : s_(problem.s), leader_(std::move(first)) {}

  /// Sweeps it and the leader until it is clear which is ahead. True if it takes the lead with a
  /// different state.
  bool challenge(Descent other);

  Descent& leader() { return leader_; }
  /// Another state, whose level crosses the leader's at an s close by. Null if there is none.
  Descent* rival();

 private:
  [[nodiscard]] double closeness(const Descent& a, const Descent& b) const;

  double s_;
  Descent leader_;
  std::optional<Descent> rival_;
};

/// Races equilibrium against the starts that might beat it. For s > 0 that is the empty chain. For
/// s < 0 there is no inactive phase, but in the cold the up-spins form a lattice, whose spacing
/// sweeps can hardly change.
Race race_of(const Problem& problem, const Accuracy& accuracy);

/// Independent spins in equilibrium.
ProductChain equilibrium_chain(const Problem& problem);

}  // namespace eastsim::activity
