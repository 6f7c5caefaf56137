#include "engine/costs.hpp"
#include "setup/kinds.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace eastsim {
namespace {

constexpr double kTreeEventSeconds = 60e-9;
constexpr double kSuperdomainStepSeconds = 90e-9;
constexpr double kLaneEventSeconds = 6e-9;
/// A lane engine with a single segment to run is this slow.
constexpr double kLoneLaneEventSeconds = 70e-9;
constexpr double kSegmentsToFill = 1024;
constexpr double kZoneExitSeconds = 50e-9;

double segments_of(const Setup& setup) { return std::ceil(setup.chain().sites() / 64.0); }

/// A fit to equilibrium, from eps = 1e-6 to 2. A basin gains a power of eps at the widths 8 and 16.
double flips_per_exit(double eps, double states) {
  struct Fit {
    double cubic, quartic, quartic_until;
  };
  // For 16, 32, ... 2048 states.
  static constexpr std::array<Fit, 8> kFits{{{0, 0, 0},
                                             {0.02, 0, 0},
                                             {0.047, 0, 0},
                                             {0.075, 0, 0},
                                             {0.09, 2e-4, 700},
                                             {0.12, 1e-3, 1000},
                                             {0.1, 3.6e-3, 1e6},
                                             {0.1, 5.2e-3, 1e6}}};
  const Fit& fit = kFits[std::clamp(std::ilogb(1.2 * states) - 4, 0, 7)];
  const double x = 1 / std::max(eps, 1e-6);
  if (states < 16) return 2 + 0.5 * x * std::min(x, states / 2);
  return 2 + x * x * (0.6 + x * (fit.cubic + fit.quartic * std::min(x, fit.quartic_until)));
}

/// For the start, the samples and the files.
double keeping_seconds(const Setup& setup) {
  const double files = 2e-6 + 2e-8 * static_cast<double>(setup.tallies_of(Role::summed));
  return with_job(
      setup, [&](const auto& job) { return with_sampling(job, setup.workload.samples, files); });
}

double tree_event_seconds(const core::ChainJob&) { return kTreeEventSeconds; }
double tree_event_seconds(const core::SuperdomainJob&) { return kSuperdomainStepSeconds; }

}  // namespace

double optional_tallies_seconds(const Setup& setup) {
  const auto pairs = static_cast<double>(setup.tallies_of(Role::apart));
  const auto words = static_cast<double>(setup.tallies_of(Role::spins));
  return words * 2e-7 + pairs * 2e-8 +
         with_job(setup, [](const auto& job) { return apart_seconds(job); });
}

Cost tree_cost(const Setup& setup) {
  const double each = with_job(setup, [](const auto& job) { return tree_event_seconds(job); });
  const double seconds = keeping_seconds(setup) + setup.workload.events * each;
  return {setup.workload.events, seconds, seconds};
}

Cost lanes_cost(const Setup& setup) {
  const double events = setup.workload.events;
  const bool interrupted = setup.chain().watch == core::Watch::every_flip;
  return {events,
          keeping_seconds(setup) + events * (interrupted ? kTreeEventSeconds : kLaneEventSeconds),
          events * kLoneLaneEventSeconds / segments_of(setup),
          kSegmentsToFill / segments_of(setup)};
}

Cost zones_cost(const Setup& setup) {
  const core::ChainJob job = setup.chain();
  const Workload& work = setup.workload;
  const double eps = setup.eps;
  const double c = eps / (1 + eps);
  // The basin of a short chain is all of it.
  const double states =
      std::min<double>(setup.method.zone_states, std::exp2(std::min(job.sites() - 1, 30U)));
  const double exits = work.exposure * 2 * c / flips_per_exit(eps, states) + work.first_flips;
  const double anchors = 1 + work.exposure / (1 + work.horizon);
  // The fewer up-spins a ring has, the sooner its windows are cut short.
  const double cut_short = job.ring() ? 1 + 12 / (2 + job.sites() * c) : 1;
  const double each = kZoneExitSeconds * (1 + 3 * std::min(eps, 1.0) + states / 4096) * cut_short;
  const double windows = work.samples + std::log(2 + work.horizon) / 2;
  const double seconds = keeping_seconds(setup) + exits * each + windows * (3e-7 + 4e-8 * anchors);
  const double coldness = std::max(2.0, -std::log(std::max(eps, 1e-6)));
  return {.events = exits,
          .seconds = seconds,
          .seconds_alone = seconds,
          .table_seconds = states * (3e-4 + 3e-9 * coldness * states * states),
          .table_bytes = states * (4e4 + 80 * states)};
}

}  // namespace eastsim
