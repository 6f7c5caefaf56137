#include "theory/activity/dmrg/crossing.hpp"
#include "theory/activity/dmrg/multi_start.hpp"
#include "theory/activity/dmrg/response.hpp"
#include "theory/activity/dmrg/stiffness.hpp"
#include "theory/activity/error_bounds.hpp"
#include "theory/activity/solvers.hpp"

namespace eastsim::activity {
namespace {

constexpr double kStiffRefinement = 30;

Solution with_variance(Solution state, const Solution& response) {
  state.shortfall = response.shortfall;
  state.variance = response.shortfall == Shortfall::none ? response.variance : kNone;
  return state;
}

Solution unbiased(const Problem& problem, const Accuracy& accuracy) {
  Mps chain = equilibrium_mps(problem);
  Solution state = chain.measure();
  return with_variance(std::move(state), solve_response(problem, accuracy, chain).solution);
}

Solution swept_to(DmrgRun& run, double share) {
  run.sweep_to(share);
  const Solution& state = run.latest();
  if (state.shortfall == Shortfall::none) return state;
  return {.bond = state.bond, .shortfall = state.shortfall};
}

Solution far_from_crossing(const Problem& problem, const Accuracy& accuracy, DmrgRun& run) {
  Solution state = swept_to(run, accuracy.seeks_peak ? kRoughCutoff / 3 : 0);
  if (state.shortfall != Shortfall::none) return state;
  Mps chain = run.chain();
  const Solution response = solve_response(problem, accuracy, chain).solution;
  return with_variance(accuracy.seeks_peak ? response : state, response);
}

/// The two states are swept together until it is known how they mix. That needs less accuracy than
/// theta, for which the leading one then goes on alone.
Solution near_crossing(const Problem& problem, const Accuracy& accuracy, Mps both) {
  if (accuracy.seeks_peak) {
    if (std::optional<Solution> solution = narrow_crossing(problem, accuracy, both))
      return *solution;
  }
  const Response response = solve_response(problem, accuracy, both);
  Solution state = response.solution;
  if (state.shortfall == Shortfall::bond || state.shortfall == Shortfall::sweeps) {
    // It is not even known which of the two leads.
    return {.bond = state.bond, .shortfall = state.shortfall};
  }
  if (!accuracy.seeks_peak &&
      response.error_estimate > accuracy.tolerance / accuracy.refinement * std::abs(state.theta)) {
    both.keep_leading_state();
    both.sweep({100 * accuracy.tolerance * scale_of(problem, state), 0, accuracy.max_bond, 0, 0});
    DmrgRun run(problem, accuracy, std::move(both));
    state = swept_to(run, 0);
    if (state.shortfall != Shortfall::none) return state;
  }
  if (response.solution.shortfall != Shortfall::none) {
    // Any mixture of the two has that theta, as far as rounding can tell the levels.
    if (accuracy.tolerance * std::abs(state.theta) < 1e-4 * least_gap_resolved(problem))
      state.theta = kNone;
    state.flips = state.rate = kNone;
    state.profile.clear();
  }
  return with_variance(std::move(state), response.solution);
}

Solution swept(const Problem& problem, const Accuracy& accuracy) {
  MultiStart starts = best_of_starts(problem, accuracy);
  DmrgRun& leader = starts.leader();
  if (DmrgRun* rival = starts.rival()) {
    for (DmrgRun* run : {&leader, rival}) run->sweep_to(1e-5);
  }
  DmrgRun* rival = starts.rival();
  if (rival == nullptr) return far_from_crossing(problem, accuracy, leader);
  if (rival->chain().is_at_left() != leader.chain().is_at_left()) rival->sweep();
  return near_crossing(problem, accuracy, Mps::joined(leader.chain(), rival->chain()));
}

/// The rate function is the integral of s theta''. That is a parabola if theta'' is the same at s
/// as at zero, and this returns nothing otherwise.
std::optional<double> parabolic_rate(const Problem& problem, const Accuracy& accuracy,
                                     double variance) {
  const double at_zero = unbiased(problem.at(0), accuracy).variance;
  if (!(std::abs(variance / at_zero - 1) < kVarianceTolerance)) return std::nullopt;
  return problem.s * problem.s * (variance / 3 + at_zero / 6);
}

/// Whether the estimates that a run makes of its own errors may be too low. An error e in theta can
/// move the activity by sqrt(2 e theta''), which is beyond its tolerance near a peak.
bool needs_confirming(const Problem& problem, const Solution& solution) {
  const double flips = solution.flips;
  return is_stiff(problem) ||
         solution.variance * std::min(std::abs(solution.theta), flips) > 4 * flips * flips;
}

/// Solves again, more finely and from other starts, and keeps the values on which two runs agree.
/// The first run may be the one at fault, so a third decides if they do not.
Solution confirmed(const Problem& problem, const Accuracy& accuracy, Solution earlier,
                   const std::optional<double>& parabola) {
  Accuracy finer = accuracy;
  // However large the tolerance is, a coarser run than this can miss the slow modes altogether.
  finer.refinement = is_stiff(problem) ? std::max(kStiffRefinement, accuracy.tolerance / 1e-9) : 10;
  finer.is_scrambled = true;
  for (bool is_last = false;; is_last = true) {
    Solution later = swept(problem, finer);
    if (std::isnan(later.theta)) return later;
    ErrorBounds errors = difference_between(earlier, later);
    // Where sweeps creep, the later run has not always gained most of what the earlier one lacked.
    errors.theta *= 2;
    errors.variance = std::abs(earlier.variance - later.variance);
    Solution supported = later;
    if (parabola) {
      supported.rate = *parabola;
      errors.rate = errors.variance * problem.s * problem.s / 2;
    }
    supported = supported_part(supported, errors, accuracy, Shortfall::slow_modes);
    if (supported.shortfall != Shortfall::slow_modes || is_last) return supported;
    earlier = std::move(later);
    finer.refinement *= 10;
    finer.is_scrambled = false;
  }
}

}  // namespace

Solution solve_by_dmrg(const Problem& problem, const Accuracy& accuracy) {
  if (problem.coupled_sites() < 2) return solve_exactly(problem, accuracy);
  if (is_beyond_sweeps(problem)) {
    if (problem.s != 0) return {.shortfall = Shortfall::slow_modes};
    return with_variance(equilibrium_mps(problem).measure(), {.shortfall = Shortfall::slow_modes});
  }
  if (problem.s == 0) return unbiased(problem, accuracy);
  if (accuracy.seeks_peak) {
    Accuracy careful = accuracy;
    if (is_stiff(problem)) careful.refinement = kStiffRefinement;
    return swept(problem, careful);
  }
  Solution first = swept(problem, accuracy);
  if (std::isnan(first.theta)) return first;
  const bool is_rate_faint = first.rate < kParabolicRate * std::abs(first.theta);
  const std::optional<double> parabola =
      is_rate_faint ? parabolic_rate(problem, accuracy, first.variance) : std::nullopt;
  if (needs_confirming(problem, first) || (is_rate_faint && !parabola))
    return confirmed(problem, accuracy, first, parabola);
  first.rate = parabola.value_or(first.rate);
  return first;
}

}  // namespace eastsim::activity
