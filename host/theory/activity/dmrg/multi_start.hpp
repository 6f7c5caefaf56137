// A run of DMRG can settle in the wrong state with every sign of convergence. So several runs start
// from different states, and the one with the largest theta leads.
#pragma once

#include "theory/activity/dmrg/dmrg_run.hpp"

namespace eastsim::activity {

class MultiStart {
 public:
  MultiStart(const Problem& problem, DmrgRun first) : s_(problem.s), leader_(std::move(first)) {}

  /// Sweeps another run and the leader until it is clear which is ahead. Returns true if the other
  /// takes the lead with a different state.
  bool challenge(DmrgRun other);

  DmrgRun& leader() { return leader_; }
  /// A run in another state, whose level crosses the leader's at an s close by. It is null if there
  /// is none.
  DmrgRun* rival();

 private:
  [[nodiscard]] double closeness(const DmrgRun& a, const DmrgRun& b) const;

  double s_;
  DmrgRun leader_;
  std::optional<DmrgRun> rival_;
};

/// Compares the start from equilibrium with the starts that might beat it. For s > 0 that is the
/// empty chain. For s < 0 there is no inactive phase, but in the cold the up-spins form a lattice
/// whose spacing sweeps can hardly change, so several spacings are tried. Scrambled starts are a
/// dense and a sparse one, in place of equilibrium and the empty chain.
MultiStart best_of_starts(const Problem& problem, const Accuracy& accuracy);

/// Independent spins in equilibrium.
Mps equilibrium_mps(const Problem& problem);

}  // namespace eastsim::activity
