#include "theory/activity/dmrg/dmrg_run.hpp"

namespace eastsim::activity {
namespace {

constexpr Index kFirstBond = 14;
constexpr int kMostSweeps = 600;
/// The estimate of the error can be too low by nearly this factor, so a run aims that much below
/// its tolerance.
constexpr double kEstimateMargin = 2;
/// The share of its aim that truncation may use.
constexpr double kTruncationShare = 0.7;

/// An error e in theta can change the rate function r by 2 sqrt(e r), so at small s it is r that
/// sets the goal.
double rate_scale(const Solution& solution) {
  return std::max(solution.rate, kParabolicRate * std::abs(solution.theta));
}

/// The scale of the tolerance. It is theta, or less where another result is only a small part of
/// theta.
double theta_scale(const Problem& problem, const Solution& solution) {
  // Under a faint right weight, the state of the last spin shows only faintly in theta.
  const double faint = problem.has_lone_spin() ? 1 : std::min(1.0, 1e3 * problem.rule.summed(0, 1));
  return std::min(faint * std::abs(solution.theta), 1e3 * rate_scale(solution));
}

/// The error in theta that the rate function allows, however large the tolerance is.
double loosest_goal(const Solution& solution) { return 1e-4 * rate_scale(solution); }

/// The loss falls as about the seventh power of the bond dimension.
Index next_bond(Index bond, double loss_over_goal) {
  const double needed = std::pow(loss_over_goal / kTruncationShare, 1.0 / 7);
  return static_cast<Index>(
      std::ceil(static_cast<double>(bond) * (needed < 2.6 ? std::max(needed, 1.2) : 2)));
}

}  // namespace

double scale_of(const Problem& problem, const Solution& solution) {
  const double hop = problem.hop();
  const double flips = solution.flips > 0 ? solution.flips : hop * hop / problem.site_norm();
  return problem.s == 0 ? 1e-15 * flips : std::min(theta_scale(problem, solution), flips);
}

bool needs_finer_cutoff(const Problem& problem, unsigned bond) {
  return problem.eps < 0.2 || bond <= 24;
}

double cutoff_refinement(const Problem& problem) { return std::max(10.0, 1 / problem.eps); }

DmrgRun::DmrgRun(const Problem& problem, const Accuracy& accuracy, Mps start)
    : problem_(problem),
      accuracy_(accuracy),
      chain_(std::move(start)),
      latest_(chain_.measure()),
      bond_(std::min<Index>(std::max<Index>(kFirstBond, latest_.bond), accuracy.max_bond)),
      truncation_cutoff_(kTruncationShare * accuracy.tolerance / kEstimateMargin /
                         accuracy.refinement) {
  theta_.add(latest_.theta);
}

void DmrgRun::sweep() {
  const double allowed = truncation_cutoff_ * scale();
  // A pair of sites is not worth solving much better than the whole is known, or can be kept.
  const double pace = std::min(std::abs(theta_.rise(1)), std::abs(latest_.theta));
  const double least_gain =
      0.1 * std::max({allowed, 0.01 * pace, sweeps_in_stage_ > 0 ? lost_ : 0});
  // The gap of a pair closes in the cold, and slow sweeps can be a sign of the same.
  const int steps = problem_.eps < 0.01 ? 30 : std::min(8 + sweeps_in_stage_ / 3, 20);
  const TruncationLoss loss =
      chain_.sweep(accuracy_.refinement > 1
                       ? SweepSettings{allowed, 0, bond_, 2 * steps, 1e-4 * least_gain, 1e-8}
                       : SweepSettings{allowed, 0, bond_, steps, least_gain});
  lost_ = loss.share * allowed;
  ++sweeps_;
  ++sweeps_in_stage_;
  note(chain_.measure());
  update_stage(loss.is_capped);
}

void DmrgRun::sweep_to(double share) {
  while (!is_over_ && error_estimate() >= share * std::abs(latest_.theta)) sweep();
}

double DmrgRun::error_bound() const {
  if (is_over_ && latest_.shortfall == Shortfall::none) return error_estimate();
  return sweeps_ < 6 && !is_over_ ? HUGE_VAL : 30 * theta_.remainder() + 3 * lost_;
}

void DmrgRun::note(Solution solution) {
  latest_ = std::move(solution);
  theta_.add(latest_.theta);
  flips_.add(latest_.flips);
  density_.add(latest_.density());
  double tail = 0;
  for (const double up : latest_.profile) tail += std::log(up + 0.03 * accuracy_.tolerance);
  tail_.add(tail);
}

double DmrgRun::goal() const {
  return std::max(
      std::min(accuracy_.tolerance * theta_scale(problem_, latest_), loosest_goal(latest_)) /
          kEstimateMargin / accuracy_.refinement,
      1e-12 * std::abs(latest_.theta));
}

double DmrgRun::scale() const {
  return std::min(scale_of(problem_, latest_), loosest_goal(latest_) / accuracy_.tolerance);
}

bool DmrgRun::has_settled() const {
  const double share = accuracy_.of_means() / 3;
  return sweeps_in_stage_ >= 2 && error_estimate() <= goal() && flips_.is_within(share) &&
         density_.is_within(share);
}

bool DmrgRun::has_stalled() const {
  return sweeps_in_stage_ >= 2 && tail_.rise(2) < 0.3 && theta_.rise(1) < 0.05 * lost_ &&
         (sweeps_in_stage_ == 2 || theta_.rise(2) < 0.15 * lost_);
}

void DmrgRun::update_stage(bool is_capped) {
  const bool can_grow = bond_ < accuracy_.max_bond;
  if (has_settled()) {
    const bool is_confirmed =
        coarser_ && std::abs(latest_.theta - coarser_->theta) <= 2 * goal() &&
        std::abs(latest_.density() / coarser_->density() - 1) <= 2 * accuracy_.of_means();
    if (is_confirmed || !needs_finer_cutoff(problem_, latest_.bond) || (is_capped && !can_grow)) {
      return end(Shortfall::none);
    }
    coarser_ = latest_;
    truncation_cutoff_ =
        std::min(truncation_cutoff_, std::max(lost_ / scale(), truncation_cutoff_ / 100)) /
        cutoff_refinement(problem_);
    bond_ = std::min<Index>(2 * std::max<Index>(kFirstBond, latest_.bond), accuracy_.max_bond);
    sweeps_in_stage_ = 0;
  } else if (sweeps_ >= kMostSweeps) {
    end(Shortfall::sweeps);
  } else if (is_capped && has_stalled() && can_grow) {
    bond_ = std::min<Index>(next_bond(bond_, lost_ / goal()), accuracy_.max_bond);
    sweeps_in_stage_ = 0;
  } else if (is_capped && has_stalled() && (lost_ > goal() || sweeps_in_stage_ > 20)) {
    end(Shortfall::bond);
  } else if (!is_capped && sweeps_in_stage_ >= 6 && theta_.rise(2) < lost_ &&
             truncation_cutoff_ > 1e-4 * accuracy_.tolerance / accuracy_.refinement) {
    // The noise of truncation hides the trend.
    truncation_cutoff_ /= 2;
  }
}

void DmrgRun::end(Shortfall shortfall) {
  is_over_ = true;
  // A refined run is judged by comparison with another, and need only reach the tolerance itself.
  const bool is_enough =
      accuracy_.refinement > 1 && error_estimate() <= accuracy_.refinement * goal();
  latest_.shortfall = is_enough ? Shortfall::none : shortfall;
}

}  // namespace eastsim::activity
