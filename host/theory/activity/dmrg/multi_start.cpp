#include "theory/activity/dmrg/multi_start.hpp"

#include <numbers>

#include "model/scales.hpp"

namespace eastsim::activity {
namespace {

bool are_alike(const DmrgRun& first, const DmrgRun& second) {
  const std::vector<double>& a = first.latest().profile;
  const std::vector<double>& b = second.latest().profile;
  double apart = 0;
  double together = 0;
  for (std::size_t site = 0; site < a.size(); ++site) {
    apart += std::abs(a[site] - b[site]);
    together += a[site] + b[site];
  }
  return apart < std::min(0.02 * together, 0.3);
}

/// A state with the given number of up-spins, evenly spaced, of which the last is at the end.
Mps evenly_spaced_mps(const Problem& problem, unsigned spins) {
  const unsigned sites = problem.coupled_sites();
  std::vector<double> profile(sites, 0);
  for (unsigned k = 1; k <= spins; ++k) profile[(2 * k * sites + spins) / (2 * spins) - 1] = 1;
  return {problem, profile};
}

/// A state with no order, in which the chance of each site to be up lies between `low` and `high`.
Mps scrambled_mps(const Problem& problem, double low, double high) {
  std::vector<double> profile(problem.coupled_sites());
  for (std::size_t site = 0; site < profile.size(); ++site) {
    const auto square = static_cast<double>((site + 1) * (site + 1));
    profile[site] = std::lerp(low, high, std::fmod(square * std::numbers::phi, 1));
  }
  return {problem, profile};
}

bool is_uneven(const std::vector<double>& profile) {
  double steps = 0;
  double up = 0;
  for (std::size_t site = 1; site < profile.size(); ++site) {
    steps += std::abs(profile[site] - profile[site - 1]);
    up += profile[site];
  }
  return steps > 0.2 * up;
}

/// Climbs to the best number of up-spins, from that of the leader.
void try_spacings(const Problem& problem, const Accuracy& accuracy, MultiStart& starts) {
  const int sites = static_cast<int>(problem.coupled_sites());
  std::vector<bool> tried(sites + 1);
  const auto wins = [&](int spins) {
    if (spins < 1 || spins > sites || tried[spins]) return false;
    tried[spins] = true;
    return starts.challenge({problem, accuracy, evenly_spaced_mps(problem, spins)});
  };
  int best = std::max(1, static_cast<int>(std::lround(starts.leader().latest().density() * sites)));
  wins(best);
  for (int stride = std::max(1, best / 8); stride > 0; stride /= 2) {
    for (const int step : {-stride, stride}) {
      while (wins(best + step)) best += step;
    }
  }
}

}  // namespace

// Further from a crossing, the other state adds too little to theta'' to matter, unless it mixes in
// so strongly that sweeps find it by themselves.
double MultiStart::closeness(const DmrgRun& a, const DmrgRun& b) const {
  return 0.05 * std::abs(s_ * (a.latest().flips - b.latest().flips));
}

bool MultiStart::challenge(DmrgRun other) {
  while (true) {
    const bool wins = other.latest().theta > leader_.latest().theta;
    DmrgRun& ahead = wins ? other : leader_;
    DmrgRun& behind = wins ? leader_ : other;
    const double close = closeness(ahead, behind);
    const bool is_beaten =
        ahead.latest().theta - behind.latest().theta > close + behind.error_bound();
    const bool is_same =
        are_alike(ahead, behind) && std::isfinite(ahead.error_bound() + behind.error_bound());
    const auto openness = [](const DmrgRun& one) { return one.is_over() ? 0 : one.error_bound(); };
    DmrgRun& unsure = openness(ahead) > openness(behind) ? ahead : behind;
    if (!is_beaten && !is_same && openness(unsure) > 0.1 * close) {
      unsure.sweep();
      continue;
    }
    if (wins) std::swap(leader_, other);
    if (!is_beaten && !is_same) rival_ = std::move(other);
    return wins && !is_same;
  }
}

DmrgRun* MultiStart::rival() {
  if (!rival_ || are_alike(leader_, *rival_)) return nullptr;
  const double lead = leader_.latest().theta - rival_->latest().theta;
  return lead < 1.2 * closeness(leader_, *rival_) + rival_->error_bound() ? &*rival_ : nullptr;
}

Mps equilibrium_mps(const Problem& problem) {
  return {problem, std::vector(problem.coupled_sites(), up_density(problem.eps))};
}

MultiStart best_of_starts(const Problem& problem, const Accuracy& accuracy) {
  const double density = up_density(problem.eps);
  MultiStart starts(problem,
                    {problem, accuracy,
                     accuracy.is_scrambled ? scrambled_mps(problem, density / 2, std::sqrt(density))
                                           : equilibrium_mps(problem)});
  if (problem.s > 0) {
    starts.challenge({problem, accuracy,
                      accuracy.is_scrambled ? scrambled_mps(problem, 0, density / 10)
                                            : evenly_spaced_mps(problem, 0)});
    return starts;
  }
  starts.leader().sweep_to(1e-3);
  if (is_uneven(starts.leader().latest().profile)) try_spacings(problem, accuracy, starts);
  return starts;
}

}  // namespace eastsim::activity
