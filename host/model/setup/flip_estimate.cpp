#include "model/setup/flip_estimate.hpp"

#include <algorithm>
#include <bit>

#include "base/text.hpp"

namespace eastsim {
namespace {

/// The mean f of a site among independent spins of this density.
double mean_mobility(const core::SpinJob& job, double density) {
  const std::uint32_t axes = job.lattice.axis_count();
  double mean = job.rule.unaided_rate();
  for (std::uint32_t spins = 1; spins < 1U << 2 * axes; ++spins) {
    double chance = 1;
    for (std::uint32_t neighbour = 0; neighbour < 2 * axes; ++neighbour)
      chance *= (spins >> neighbour & 1) != 0 ? density : 1 - density;
    const auto ahead = static_cast<std::uint32_t>(std::popcount(spins >> axes));
    mean += chance * job.rule.from_neighbours(std::popcount(spins) - ahead, ahead);
  }
  return mean;
}

}  // namespace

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
             mean_mobility(*job, density);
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
