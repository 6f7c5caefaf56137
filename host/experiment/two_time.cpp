#include "experiment/two_time.hpp"

#include <algorithm>

#include "theory/scales.hpp"

namespace eastsim {

using core::Count;
using stats::Sums;

/// The response to a field on one site needs no field: see docs/model.md. It holds on a long ring,
/// and only if a site cannot affect its own facilitation.
void add_two_time_rows(const Chains& chains, const Point& point, const stats::Jackknife& sums,
                       const std::vector<double>& times, QuenchTheory& prediction, Rows& table) {
  const core::ChainJob job = point.setup.chain();
  for (std::uint32_t snapshot = 0; snapshot < job.get<core::Overlaps>().snapshots; ++snapshot) {
    const std::uint32_t then = job.schedule.marks[snapshot];
    const double wait = job.schedule.times[then];
    for (std::uint32_t now = then; now < job.schedule.samples; ++now) {
      const double time = job.schedule.times[now];
      if (!std::ranges::binary_search(times, time)) continue;
      const auto connected = [&](const Sums& s) {
        const double product =
            s.mean(job.count(Count::up, now)) * s.mean(job.count(Count::up, then));
        return (s.mean(job.get<core::Overlaps>().at(now, snapshot)) - product / job.sites()) /
               job.sites();
      };
      const auto density = [&](const Sums& s, std::uint32_t sample) {
        return s.mean(job.count(Count::up, sample)) / job.sites();
      };
      const auto equal = [&](const Sums& s) { return density(s, now) * (1 - density(s, now)); };
      const double c = chains.rule.right_weight == 0 && chains.is_long(density(sums.sums(), now))
                           ? theory::up_density(point.value)
                           : kNone;
      const auto response = [&](const Sums& s) {
        const double both = s.mean(job.get<core::Overlaps>().at(now, snapshot)) / job.sites();
        return c * (density(s, then) - both) + (1 - c) * (density(s, now) - both);
      };
      const stats::Estimate scaled =
          sums.estimate([&](const Sums& s) { return connected(s) / equal(s); });
      table.add(row_of(point.value, wait, time, sums.estimate(connected),
                       prediction.density(time) * (1 - prediction.density(wait)),
                       sums.estimate(response), sums.estimate(equal), scaled.value,
                       sums.estimate([&](const Sums& s) { return response(s) / equal(s); }),
                       scaled.error));
    }
  }
}

}  // namespace eastsim
