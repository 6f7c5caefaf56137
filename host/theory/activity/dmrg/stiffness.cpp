#include "theory/activity/dmrg/stiffness.hpp"

#include "model/time_scales.hpp"

namespace eastsim::activity {
namespace {

// Both limits come from comparisons with the exact method, on random chains of up to 14 sites.

/// Above this eps, a single run was never seen to miss a slow mode.
constexpr double kWarmestStiff = 0.05;
/// With a larger gap than this share of a site's norm, two runs never agreed on a wrong pattern.
constexpr double kLeastPatternGap = 1e-6;

/// A frozen up-spin comes and goes within the relaxation time. On a short chain, it takes no longer
/// than a front or a hopping up-spin needs to reach the far end. A bias also sets the spin's two
/// states apart, by the flips that it makes possible.
double gap_of_frozen_spins(const Problem& problem) {
  const double sites = problem.coupled_sites();
  const double hopping = sites * sites / (problem.eps * problem.rule.summed(0, 1));
  const double time = std::min({rough_relaxation_time(problem.eps, problem.rule, 1),
                                rough_passage_time(problem.eps, sites), hopping});
  return std::max(1 / time, std::abs(std::expm1(-problem.s)) * problem.eps);
}

/// Under a threshold, many configurations change only through the softness. Below eps = 1 the empty
/// one stands above the others. Above it, all densest patterns have the same level, until flips of
/// second order set them apart.
double gap_of_blocked_patterns(const Problem& problem) {
  const double hop = problem.hop();
  const double excess = problem.eps - 1;
  return problem.rule.unaided_rate() *
         (excess < 0 ? std::max(hop, -excess) : hop * hop / (hop + excess));
}

}  // namespace

bool is_stiff(const Problem& problem) {
  return problem.eps < kWarmestStiff || problem.rule.is_cooperative();
}

bool is_beyond_sweeps(const Problem& problem) {
  if (problem.rule.is_cooperative())
    return gap_of_blocked_patterns(problem) < kLeastPatternGap * problem.site_norm();
  return gap_of_frozen_spins(problem) < least_gap_resolved(problem);
}

}  // namespace eastsim::activity
