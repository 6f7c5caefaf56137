#include "theory/activity/dmrg/crossing.hpp"
#include "theory/activity/dmrg/multi_start.hpp"
#include "theory/activity/dmrg/response.hpp"
#include "theory/activity/solvers.hpp"

namespace eastsim::activity {
namespace {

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
      response.error_estimate > accuracy.tolerance * std::abs(state.theta)) {
    both.keep_leading_state();
    both.sweep({100 * accuracy.tolerance * scale_of(problem, state), 0, accuracy.max_bond, 0, 0});
    DmrgRun run(problem, accuracy, std::move(both));
    state = swept_to(run, 0);
    if (state.shortfall != Shortfall::none) return state;
  }
  if (response.solution.shortfall != Shortfall::none) {
    // Any mixture of the two has that theta.
    state.flips = kNone;
    state.profile.clear();
  }
  return with_variance(std::move(state), response.solution);
}

}  // namespace

Solution solve_by_dmrg(const Problem& problem, const Accuracy& accuracy) {
  if (problem.coupled_sites() < 2) return solve_exactly(problem, accuracy);
  if (problem.s == 0) return unbiased(problem, accuracy);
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

}  // namespace eastsim::activity
