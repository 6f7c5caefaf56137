#include "theory/activity/dmrg/response.hpp"

#include "theory/activity/dmrg/dmrg_run.hpp"
#include "theory/activity/dmrg/stiffness.hpp"

namespace eastsim::activity {
namespace {

constexpr int kMostResponseSweeps = 150;
/// The shares that truncation may lose: of theta over the gap, and of the variance. The second loss
/// overstates the error several times.
constexpr double kGapCutoff = 3e-5;
constexpr double kVarianceCutoff = 2e-3;
/// The variance of a refined run is cut this many times more finely.
constexpr double kRefinement = 4;

class ResponseSweeps {
 public:
  ResponseSweeps(const Problem& problem, const Accuracy& accuracy, Mps& chain)
      : problem_(problem),
        accuracy_(accuracy),
        chain_(chain),
        allowed_(kRoughCutoff * scale_of(problem, chain.measure())) {}

  Response run() {
    // The state is compressed first, since the response doubles the work.
    chain_.sweep({allowed_, 0, accuracy_.max_bond, 0, 0});
    latest_ = chain_.measure();
    // With no variance yet to measure its truncations against, a sweep would keep noise.
    sweep(100 * truncation_cutoff_, std::min(latest_.bond * 5 / 4 + 4, accuracy_.max_bond));
    sweep(3 * truncation_cutoff_, accuracy_.max_bond);
    std::optional<Shortfall> verdict;
    while (!(verdict = update_stage())) sweep(truncation_cutoff_, accuracy_.max_bond);
    latest_.shortfall = *verdict;
    return {latest_, theta_.remainder() + loss_ * allowed_};
  }

 private:
  void sweep(double truncation_cutoff, unsigned bond) {
    ++sweeps_;
    ++sweeps_at_cut_;
    const int steps = std::clamp(sweeps_, kRoughSteps, 20);
    loss_ =
        chain_.sweep({allowed_, truncation_cutoff * latest_.variance, bond, steps, 0.1 * allowed_})
            .share;
    const Targets& targets = chain_.targets();
    latest_ = chain_.measure();
    latest_.variance += targets.variance_from_response;
    gap_ = targets.variance_from_response > 0
               ? targets.variance_from_response / (2 * targets.response.squaredNorm())
               : HUGE_VAL;
    if (targets.states.size() > 1) {
      const TwoLevels pair(targets);
      gap_ = std::min(gap_, pair.gap);
      latest_.variance += pair.variance();
    }
    theta_.add(latest_.theta);
    variance_.add(latest_.variance);
  }

  void tighten(double factor) {
    allowed_ /= factor;
    truncation_cutoff_ /= factor;
  }

  /// Returns nothing while the sweeps should go on.
  std::optional<Shortfall> update_stage() {
    const double least_gap = least_gap_resolved(problem_);
    const double wanted = kGapCutoff * std::max(gap_, least_gap);
    const bool is_fine = allowed_ <= 3 * wanted;
    const bool has_settled =
        is_fine && sweeps_at_cut_ >= 3 && variance_.is_within(kVarianceTolerance / 4);
    const bool is_slow = sweeps_at_cut_ >= 5;
    if (gap_ < least_gap && (has_settled || is_slow)) return Shortfall::rounding;
    // Once bonds are capped, the loss no longer overstates the error.
    const bool is_too_coarse = loss_ > 1.1 && loss_ * truncation_cutoff_ > kVarianceTolerance;
    if (is_too_coarse && (has_settled || is_slow)) return Shortfall::bond;
    if (sweeps_ >= kMostResponseSweeps) return Shortfall::sweeps;
    if (!is_fine) {
      allowed_ = std::max(wanted, allowed_ / 30);
    } else if (has_settled) {
      const bool is_confirmed = std::abs(latest_.variance / coarser_ - 1) < kVarianceTolerance / 3;
      if (is_confirmed || !needs_finer_cutoff(problem_, latest_.bond)) return Shortfall::none;
      coarser_ = latest_.variance;
      tighten(cutoff_refinement(problem_));
      sweeps_at_cut_ = 0;
    } else if (is_slow && variance_.rise(2) < 0.1 * truncation_cutoff_ * latest_.variance) {
      // The noise of truncation hides the trend.
      tighten(2);
    }
    return std::nullopt;
  }

  const Problem& problem_;
  const Accuracy& accuracy_;
  Mps& chain_;
  double allowed_;  ///< The most that a sweep may lose of theta.
  double truncation_cutoff_ = kVarianceCutoff / (accuracy_.refinement > 1 ? kRefinement : 1);
  Solution latest_;
  double loss_ = 0;        ///< What the last sweep lost, as a share of what it was allowed to lose.
  double gap_ = HUGE_VAL;  ///< The gap of the modes that make up the response.
  double coarser_ = kNone;  ///< The variance that had settled before the cutoff was made finer.
  int sweeps_ = 0;
  int sweeps_at_cut_ = 0;
  Trend theta_, variance_;
};

}  // namespace

Response solve_response(const Problem& problem, const Accuracy& accuracy, Mps& chain) {
  return ResponseSweeps(problem, accuracy, chain).run();
}

}  // namespace eastsim::activity
