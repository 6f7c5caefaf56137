// The zone engine, which draws the fate of whole zones of the East chain from tables.
#include <algorithm>
#include <array>
#include <cmath>

#include "eastsim/core/engines/zones/softness.hpp"
#include "engines/engine.hpp"
#include "engines/zones/driver.hpp"
#include "model/setup/kinds.hpp"

namespace eastsim {
namespace {

constexpr double kZoneExitSeconds = 50e-9;
constexpr double kSoftEventSeconds = 150e-9;

/// This is a fit to equilibrium runs from eps = 1e-6 to 2. A basin gains a power of eps at the
/// widths 8 and 16.
double flips_per_exit(double eps, double states) {
  struct Fit {
    double cubic, quartic, quartic_until;
  };
  // The fits for basins of 16, 32, ... 2048 states.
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

Cost zones_cost(const Setup& setup) {
  const core::SpinJob job = setup.spin_job();
  const Workload& work = setup.workload;
  const double eps = setup.eps;
  const double c = eps / (1 + eps);
  // A short chain has fewer states than the basin may hold.
  const double states = std::min<double>(setup.method.option(zones::kStatesFlag),
                                         std::exp2(std::min(job.sites() - 1, 30U)));
  const double exits = work.up_spin_time * 2 * c / flips_per_exit(eps, states) + work.first_flips;
  const double anchors = 1 + work.up_spin_time / (1 + work.horizon);
  // The fewer up-spins a ring has, the sooner its windows are cut short.
  const double cut_short = job.ring() ? 1 + 12 / (2 + job.sites() * c) : 1;
  // An exit takes longer in the warm. The two slopes put the crossovers where they are measured,
  // with the lists for a soft chain and with the lanes for a hard one.
  const double slope = job.rule.is_soft() ? 1.25 : 3;
  const double each =
      kZoneExitSeconds * (1 + slope * std::min(eps, 1.0) + states / 4096) * cut_short;
  // Soft events strike every site of a zone, and they keep the windows short.
  const double softness = job.rule.unaided_rate();
  const double width = 1.4 * std::log2(states) / (1 + 2 * c);
  const double soft =
      softness * ((width + 1) * work.up_spin_time + eps * job.sites() * work.horizon);
  const double windows = work.samples + std::log(2 + work.horizon) / 2 +
                         softness * work.horizon / core::kLongestSoftWindow;
  const double seconds =
      overhead_seconds(setup) + exits * each + soft * kSoftEventSeconds +
      windows * (3e-7 + 4e-8 * anchors + (softness > 0 ? 2e-8 * job.words() : 0));
  return {.events = exits + soft,
          .seconds = seconds,
          .seconds_alone = seconds,
          .table_seconds = zone_table_seconds(eps, states),
          .table_bytes = zone_table_bytes(states)};
}

std::string why_zones_cannot_run(const Setup& setup) {
  if (!std::holds_alternative<core::SpinJob>(setup.job)) return summary_of(setup).plural;
  const core::SpinJob job = setup.spin_job();
  if (std::string reason = why_not_in_family(setup); !reason.empty()) return reason;
  if (!job.is_directed_chain())
    return "anything but the East chain, soft or not, so it takes no --model, --right-weight or "
           "--dimension";
  if (!job.ring() && job.stop != core::Stop::at_passage)
    return "an open chain beyond the first flip of its last site";
  return job.watch == core::Watch::every_flip ? "history, which needs the flips that zones hide"
                                              : "";
}

std::vector<Request> zone_kernel_requests() {
  std::vector all(2, brief_run("zones", 150));
  all.back().settings.numbers["softness"] = {0.05};
  return all;
}

}  // namespace

Engine zones_engine() {
  return {.name = "zones",
          .version = 1,
          .automatic = true,
          .traits = {.folds = false,
                     .limits = {.latest_time = kLatestExactTime},
                     .defaults = {.latest_time = 1e24,
                                  .relaxation_time = rough_relaxation_time,
                                  .grows_in_the_cold = true}},
          .options = {basin_option()},
          .unsupported_part = why_zones_cannot_run,
          .cost = zones_cost,
          .on_cpu = make_driver<cpu::ZoneDriver>,
          .kernel_requests = zone_kernel_requests()};
}

}  // namespace eastsim
