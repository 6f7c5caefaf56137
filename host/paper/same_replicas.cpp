#include "paper/same_replicas.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "analysis/spin_counts.hpp"
#include "experiments/history/mobility.hpp"
#include "experiments/spin_sweep.hpp"
#include "run/results.hpp"

namespace eastsim::paper {

using stats::Estimate;
using stats::Sums;

SameReplicas::SameReplicas(const std::filesystem::path& run, double value) {
  const store::Folder folder(run);
  const Plan plan = read_plan(folder);
  const std::uint64_t seed = plan.replicas.begin()->first;
  const std::vector<Point> points = points_of(plan, seed);
  point_ = points.at(std::ranges::find(points, value, &Point::value) - points.begin());
  std::vector<std::string> invalid;
  sums_ = sum_tallies(point_, [&](const Point& point, const auto& visit) {
    read_replicas(folder.batches(point.name, seed), point.setup, plan.replicas.at(seed), visit,
                  invalid);
  });
  if (!invalid.empty()) throw std::runtime_error(invalid.front());
}

double SameReplicas::relaxation(const std::string& name, const Sums& sums, double time) const {
  const RelaxationValues all =
      relaxation_in(point_.setup.spin_job(), point_.value, sums, sample_at(point_, time));
  return name == "C" ? all.correlation : name == "P1" ? all.persistent_up : all.persistent_down;
}

Estimate SameReplicas::relaxation_difference(const std::string& first, const std::string& second,
                                             double time) const {
  return sums_.estimate(
      [&](const Sums& s) { return relaxation(first, s, time) - relaxation(second, s, time); });
}

Estimate SameReplicas::less_its_integral(const std::string& name, double time) const {
  const double eps = point_.value;
  const double rate = name == "C" ? 1 + eps : name == "P1" ? 1 : eps;
  const Mobility shares(point_.setup.spin_job(), sample_at(point_, time));
  Estimate result = sums_.estimate(
      [&](const Sums& s) { return relaxation(name, s, time) - shares.integral(s, rate); });
  result.error = std::hypot(result.error, shares.binning_error(sums_.sums(), rate));
  return result;
}

Estimate SameReplicas::two_time_less_product(double wait, double time) const {
  const core::SpinJob job = point_.setup.spin_job();
  const std::uint32_t then = sample_at(point_, wait);
  const std::uint32_t now = sample_at(point_, time);
  const std::vector<std::uint32_t>& marks = point_.setup.marks;
  const auto snapshot = static_cast<std::uint32_t>(std::ranges::find(marks, then) - marks.begin());
  // Both sides have -c(t) c(tw), which leaves the spins that are up at both times, less c(t).
  return sums_.estimate([&](const Sums& s) {
    return (s.mean(job.get<core::Overlaps>().at(now, snapshot)) -
            s.mean(job.count(core::Count::up, now))) /
           job.sites();
  });
}

double SameReplicas::persistent_superspins(const Sums& sums, double reach) const {
  const core::SuperdomainJob job = point_.setup.superdomain_job();
  return sums.mean(job.count(core::SuperdomainCount::persistent, sample_at(point_, reach))) /
         job.size;
}

Estimate SameReplicas::persistence_difference(double reach) const {
  const core::SuperdomainJob job = point_.setup.superdomain_job();
  const std::uint32_t sample = sample_at(point_, reach);
  return sums_.estimate([&](const Sums& s) {
    return s[job.count(core::SuperdomainCount::unswept, sample)] /
               s[job.count(core::SuperdomainCount::total_length, sample)] -
           persistent_superspins(s, reach);
  });
}

Estimate SameReplicas::persistence_curvature(double reach) const {
  return sums_.estimate([&](const Sums& s) {
    return 2 * std::log(persistent_superspins(s, reach)) -
           std::log(persistent_superspins(s, 2 * reach));
  });
}

}  // namespace eastsim::paper
