// One run of DMRG, which sweeps a starting state towards the nearest leading state.
//
// The truncation cutoff has its final value from the first sweep on, and it is the bond dimension
// that rises in stages. The front between the phases spreads by only a few sites in a sweep, so its
// far tail has to form while sweeps are still cheap.
#pragma once

#include "theory/activity/dmrg/mps.hpp"
#include "theory/activity/dmrg/trend.hpp"

namespace eastsim::activity {

/// If the rate function is less than this share of theta, rounding hides whether sweeps have
/// converged far enough for it.
inline constexpr double kParabolicRate = 5e-6;

/// The scale against which errors in theta are measured. It is |theta|, or less where another
/// result needs more accuracy.
double scale_of(const Problem& problem, const Solution& solution);

/// Whether a result has to be confirmed with a finer cutoff. In the cold, a state of tiny weight
/// can be the only way to a slow mode, and to truncate it costs far more than its weight. The check
/// is skipped where it is both costly and needless.
bool needs_finer_cutoff(const Problem& problem, unsigned bond);
/// The factor by which that cutoff is finer.
double cutoff_refinement(const Problem& problem);

class DmrgRun {
 public:
  DmrgRun(const Problem& problem, const Accuracy& accuracy, Mps start);

  void sweep();
  /// Sweeps until the error estimate is below this share of theta, or the run is over.
  void sweep_to(double share);

  /// Whether the run has ended. It has then converged, unless latest() names a shortfall.
  [[nodiscard]] bool is_over() const { return is_over_; }
  [[nodiscard]] const Solution& latest() const { return latest_; }
  /// How much theta may still rise.
  [[nodiscard]] double error_estimate() const { return theta_.remainder() + lost_; }
  /// The error estimate with a wide margin, since in the inactive phase theta rises in bursts, with
  /// pauses between them.
  [[nodiscard]] double error_bound() const;
  [[nodiscard]] const Mps& chain() const { return chain_; }

 private:
  void note(Solution solution);
  void update_stage(bool is_capped);
  /// The error that theta may have, and the scale that truncation_cutoff_ is relative to.
  [[nodiscard]] double goal() const;
  [[nodiscard]] double scale() const;
  [[nodiscard]] bool has_settled() const;
  [[nodiscard]] bool has_stalled() const;
  void end(Shortfall shortfall);

  Problem problem_;
  Accuracy accuracy_;
  Mps chain_;
  Solution latest_;
  bool is_over_ = false;
  Index bond_;  ///< The largest bond dimension in this stage.
  /// The error in theta that truncation may cause, relative to scale().
  double truncation_cutoff_;
  double lost_ = HUGE_VAL;
  /// The solution that had converged before the cutoff was made finer.
  std::optional<Solution> coarser_;
  int sweeps_ = 0;
  int sweeps_in_stage_ = 0;
  Trend theta_, flips_, density_;
  /// The sum of the logarithms of the densities. It rises while any site's density grows by a
  /// factor, however small that density is.
  Trend tail_;
};

}  // namespace eastsim::activity
