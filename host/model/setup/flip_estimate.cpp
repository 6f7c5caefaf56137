#include "model/setup/flip_estimate.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "model/mobility.hpp"

namespace eastsim {

double estimated_flips(std::span<const Replica> replicas) {
  const Setup& setup = *replicas.front().setup;
  const auto* job = std::get_if<core::SpinJob>(&setup.job);
  if (job == nullptr || job->get<core::SiteCounts>().samples == 0) return kNone;
  const auto total_of = [&](std::size_t tally) {
    double sum = 0;
    for (const Replica& replica : replicas) sum += static_cast<double>(replica.tallies[tally]);
    return sum;
  };
  if (setup.records_flips())
    return total_of(job->get<core::FlipHistograms>().flips(job->schedule.samples - 1));

  const double sites = setup.sites() * static_cast<double>(replicas.size());
  double density = setup.start_density;
  double rises = 0;
  auto stage = setup.stages.begin();
  for (std::uint32_t sample = 0; sample < job->schedule.samples; ++sample) {
    if (!setup.stages.empty() && sample == stage->end_sample) ++stage;
    const double span = setup.schedule[sample] - (sample == 0 ? 0 : setup.schedule[sample - 1]);
    density = total_of(job->count(core::Count::up, sample)) / sites;
    rises += span * (setup.stages.empty() ? setup.eps : stage->eps) * (1 - density) *
             mean_mobility(job->rule, job->lattice, density);
  }
  // Every flip up is undone, and the other flips down lower the density.
  const double flips = sites * std::max(0.0, 2 * rises + setup.start_density - density);
  if (job->rule.is_east()) return flips;
  // No engine hides any flip of another rule.
  double events = 0;
  for (const Replica& replica : replicas) events += static_cast<double>(replica.progress.events);
  return std::min(flips, events);
}

}  // namespace eastsim
