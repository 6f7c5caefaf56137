// Sweeps one start towards the leading state that is nearest to it.
//
// Weights are cut at the final level from the first sweep on, and it is the bond dimension that
// rises in stages. The front between the phases spreads by only a few sites in a sweep, so its far
// tail has to be laid down while sweeps are still cheap.
#pragma once

#include "theory/activity/dmrg/mps.hpp"
#include "theory/activity/dmrg/trend.hpp"

namespace eastsim::activity {

/// What errors in theta are measured against: theta, or less where another result needs it.
double scale_of(const Problem& problem, const Solution& solution);

/// In the cold, a state of tiny weight can be the only way to a slow mode, and to cut it costs far
/// more than its weight. So a result stands only if a finer cut leaves it alone.
/// That is skipped where it is both dear and needless.
bool needs_finer_cutoff(const Problem& problem, unsigned bond);
/// By how much it is finer.
double cutoff_refinement(const Problem& problem);

class DmrgRun {
 public:
  DmrgRun(const Problem& problem, const Accuracy& accuracy, Mps start);

  void sweep();
  /// Until the doubt is less than this share of theta, or it is over.
  void sweep_to(double share);

  /// It has then settled, or else latest() says why not.
  [[nodiscard]] bool is_over() const { return is_over_; }
  [[nodiscard]] const Solution& latest() const { return latest_; }
  /// How much theta may yet gain.
  [[nodiscard]] double error_estimate() const { return theta_.remainder() + lost_; }
  /// The same with a wide margin, since the inactive phase gains in bursts, with pauses between.
  [[nodiscard]] double error_bound() const;
  [[nodiscard]] const Mps& chain() const { return chain_; }

 private:
  void note(Solution solution);
  void update_stage(bool is_capped);
  [[nodiscard]] double goal() const;
  [[nodiscard]] bool has_settled() const;
  [[nodiscard]] bool has_stalled() const;
  void end(Shortfall shortfall);

  Problem problem_;
  Accuracy accuracy_;
  Mps chain_;
  Solution latest_;
  bool is_over_ = false;
  Index bond_;                ///< the cap of this stage
  double truncation_cutoff_;  ///< what truncation may lose, over the scale
  double lost_ = HUGE_VAL;
  std::optional<Solution> coarser_;  ///< what had settled before the cut was made finer
  int sweeps_ = 0;
  int sweeps_in_stage_ = 0;
  Trend theta_, flips_, density_;
  Trend tail_;  ///< rises while any site's density grows by a factor, however small it is
};

}  // namespace eastsim::activity
