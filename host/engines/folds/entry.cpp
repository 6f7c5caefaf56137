// The fold engine, which hides the flickers of the East rule on a torus.
#include <algorithm>

#include "engines/engine.hpp"
#include "engines/folds/driver.hpp"
#include "model/scales.hpp"
#include "model/setup/kinds.hpp"

namespace eastsim {
namespace {

std::string why_folds_cannot_run(const Setup& setup) {
  const auto* job = std::get_if<core::SpinJob>(&setup.job);
  if (job == nullptr) return summary_of(setup).plural;
  if (std::string reason = why_not_in_family(setup); !reason.empty()) return reason;
  if (!job->rule.is_directed()) return "a rule with a right weight";
  if (job->rule.is_cooperative()) return "a rule with a threshold";
  if (job->is_east_chain()) return "the East chain with no softness, which other engines fold";
  return job->watch != core::Watch::nothing || setup.records_flips()
             ? "a history or a trajectory, which needs the flips that folds hide"
             : "";
}

/// This is a fit to equilibrium runs from eps = 0.001 to 1. In the cold, a lone up-spin has 4 d eps
/// flips and 7 d^2 eps^2 events in a unit of time.
double flips_per_event(double eps, const core::SpinJob& job) {
  const double d = job.lattice.axis_count();
  const double warm = d == 1 ? 1 : 1.45 / d + (job.rule.takes_largest() ? 0.22 * (d - 1) : 0);
  return 0.57 / (d * std::max(eps, kLeastEps)) + warm;
}

/// The times are set so that the folds overtake the lists where they do in measurements.
Cost folds_cost(const Setup& setup) {
  const core::SpinJob job = setup.spin_job();
  const Workload& work = setup.workload;
  const double d = job.lattice.axis_count();
  const double eps = setup.eps;
  const double folded = work.up_spin_time * 2 * d * up_density(eps) / flips_per_event(eps, job);
  const double soft =
      job.rule.unaided_rate() * (eps * job.sites() * work.horizon + work.up_spin_time);
  // The more up-spins meet, the less the processor can predict the next event.
  // The cells of a large torus also leave the cache sooner than the lists' do.
  const double each =
      45e-9 * (1 + std::min(1.0, 4.5 * d * eps)) * (job.sites() > 1 << 17 ? 1.25 : 1);
  const double seconds = overhead_seconds(setup) + 2e-9 * job.sites() + folded * each +
                         soft * (45e-9 + 10e-9 * d) + work.first_flips * 70e-9;
  return {.events = folded + soft * (d + 2) / 2 + work.first_flips,
          .seconds = seconds,
          .seconds_alone = seconds,
          .thread_bytes = 13.0 * job.sites()};
}

}  // namespace

Engine folds_engine() {
  return {.name = "folds",
          .version = 1,
          .automatic = true,
          .traits = {.folds = false, .defaults = {.grows_in_the_cold = true}},
          .unsupported_part = why_folds_cannot_run,
          .cost = folds_cost,
          .on_cpu = make_driver<cpu::FoldDriver>};
}

}  // namespace eastsim
