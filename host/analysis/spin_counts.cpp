#include "analysis/spin_counts.hpp"

#include <algorithm>
#include <cmath>

#include "model/scales.hpp"

namespace eastsim {

double sites_in_all(const Point& point, const stats::Jackknife& sums) {
  return point.setup.sites() * sums.sums().replicas();
}

bool is_given_state(const Point& point, std::uint32_t sample) {
  return !point.setup.start_spins.empty() && point.setup.schedule[sample] == 0;
}

Density density_at(const Point& point, const stats::Jackknife& sums, std::uint32_t sample) {
  const core::SpinJob job = point.setup.spin_job();
  const stats::Estimate plain =
      sums.mean(job.count(core::Count::up, sample), 1.0 / point.setup.sites());
  const double unseen =
      is_given_state(point, sample) ? 0 : stats::unseen_in_share(plain, sites_in_all(point, sums));
  return {stats::widened(plain, unseen), unseen};
}

double least_error_in_time(const Point& point, const stats::Jackknife& sums, double from) {
  const core::SpinJob job = point.setup.spin_job();
  double least = kNone;
  for (std::uint32_t now = 1; now < job.schedule.samples; ++now) {
    // The slope is taken over a decade of time, so that it stands clear of the noise.
    const std::uint32_t then = std::min(now - 1, sample_at(point, job.schedule.times[now] / 10));
    if (!(job.schedule.times[then] >= from)) continue;
    const stats::Estimate up = sums.mean(job.count(core::Count::up, now));
    const double change = std::abs(up.value - sums.sums().mean(job.count(core::Count::up, then)));
    least = std::fmin(
        least, up.error / change * std::log(job.schedule.times[now] / job.schedule.times[then]));
  }
  return least;
}

double unflipped_cluster(const Point& point) {
  return std::clamp(2 / point.value, 1.0, point.setup.sites() / 2.0);
}

double least_susceptibility(const Point& point, const stats::Jackknife& sums, bool most_flipped) {
  const double cluster = most_flipped ? unflipped_cluster(point) : 1;
  return cluster * cluster / sites_in_all(point, sums);
}

RelaxationValues relaxation_in(const core::SpinJob& job, double eps, const stats::Sums& sums,
                               std::uint32_t sample) {
  using core::Count;
  const double c = up_density(eps);
  const double up_at_start = sums[job.count(Count::up, 0)];
  return {
      (sums[job.count(Count::up_again, sample)] / up_at_start - c) / (1 - c),
      sums[job.count(Count::persistent_up, sample)] / up_at_start,
      sums[job.count(Count::persistent_down, sample)] / sums[job.count(Count::persistent_down, 0)],
      (sums[job.count(Count::persistent_up, sample)] +
       sums[job.count(Count::persistent_down, sample)]) /
          (up_at_start + sums[job.count(Count::persistent_down, 0)])};
}

double correlation_in(const Point& point, const stats::Sums& sums, std::uint32_t sample) {
  const auto& job = std::get<core::SpinJob>(point.setup.job);
  const auto& rung = job.get<core::RungSites>();
  if (rung.samples == 0) return relaxation_in(job, point.value, sums, sample).correlation;
  return 1 - sums.mean(rung.at(sample)) / point.setup.sites();
}

stats::Estimate first_flip_density(const Point& point, const stats::Jackknife& sums,
                                   const stats::Estimate& share, double unflipped,
                                   double log_width) {
  const double cluster = unflipped < 0.5 ? unflipped_cluster(point) : 1;
  const stats::Estimate widened = stats::as_sum(share, cluster / sites_in_all(point, sums));
  return {widened.value / log_width, widened.error / log_width};
}

Relaxation relaxation_at(const Point& point, const stats::Jackknife& sums, std::uint32_t sample) {
  const core::SpinJob job = point.setup.spin_job();
  const auto estimate = [&](double RelaxationValues::*which) {
    return sums.estimate(
        [&](const stats::Sums& s) { return relaxation_in(job, point.value, s, sample).*which; });
  };
  const Relaxation plain{
      estimate(&RelaxationValues::correlation), estimate(&RelaxationValues::persistent_up),
      estimate(&RelaxationValues::persistent_down), estimate(&RelaxationValues::persistent)};
  if (sample == 0) return plain;
  const double c = up_density(point.value);
  const double up = sums.sums()[job.count(core::Count::up, 0)];
  const stats::Estimate up_again{c + (1 - c) * plain.correlation.value,
                                 (1 - c) * plain.correlation.error};
  const auto& rung = job.get<core::RungSites>();
  const auto not_rung = [&](const stats::Sums& s) { return correlation_in(point, s, sample); };
  return {rung.samples != 0
              ? stats::as_share(sums.estimate(not_rung), sites_in_all(point, sums),
                                {unflipped_cluster(point)})
              : stats::widened(plain.correlation, stats::unseen_in_share(up_again, up) / (1 - c)),
          stats::as_share(plain.persistent_up, up),
          stats::as_share(plain.persistent_down, sites_in_all(point, sums) - up,
                          {unflipped_cluster(point)}),
          stats::as_share(plain.persistent, sites_in_all(point, sums), {unflipped_cluster(point)})};
}

}  // namespace eastsim
