#include "engines/doubling/chain.hpp"

#include <algorithm>
#include <functional>
#include <numbers>

#include "eastsim/core/zone_tables/tables.hpp"
#include "engines/doubling/look_ahead.hpp"
#include "model/scales.hpp"
#include "model/setup/listed_chain.hpp"
#include "model/time_scales.hpp"

namespace eastsim::doubling {
namespace {

/// Adds an interval that starts no earlier than the last one.
template <class Interval>
void extend_union(std::vector<Interval>& intervals, const Interval& interval) {
  if (!intervals.empty() && interval.first <= intervals.back().end) {
    intervals.back().end = std::max(intervals.back().end, interval.end);
  } else {
    intervals.push_back(interval);
  }
}

/// The first site y for which 2y + parity is at least `value`. No site is below 0.
std::int64_t first_site_from(std::int64_t value, std::int64_t parity) {
  return std::max<std::int64_t>(0, value + 1 - parity) / 2;
}

/// -log2(1 - density). A series keeps its digits where the density is small.
double bits_for_each_site(double density) {
  if (density > 1e-4) return -core::binary_logarithm(1 - density);
  return density * (1 + density * (0.5 + density / 3)) * std::numbers::log2e;
}

std::span<const std::int64_t> from_site_zero(const std::vector<std::int64_t>& sites) {
  return {std::ranges::lower_bound(sites, 0), sites.end()};
}

}  // namespace

ChainExtent extent_of(const Setup& setup) {
  const core::SpinJob job = setup.spin_job();
  // The reach is a power of two, so that no difference between maths libraries can move it.
  const double reach = std::exp2(std::ceil(std::log2(coldest_reach(setup.eps, setup.end()))));
  const double lead_in = 8 * reach + 32 * std::min(reach, 1 / up_density(setup.eps)) + 64;
  const std::int64_t longest_pair = setup.pair_distances.empty()
                                        ? job.get<core::FlippedPairs>().distances
                                        : setup.pair_distances.back();
  const std::int64_t tail =
      std::max<std::int64_t>(job.get<core::DomainLengths>().longest, longest_pair);
  return {-static_cast<std::int64_t>(std::min(lead_in, 1e18)),
          static_cast<std::int64_t>(setup.size()) + tail};
}

Chain Chain::random(const ChainExtent& extent, double density, core::Key key) {
  core::doubling::Uniforms uniforms(key, 0);
  const double bits = bits_for_each_site(density);
  Chain chain;
  for (std::int64_t site = extent.clamp;;) {
    const double gap = -core::binary_logarithm(1 - uniforms.next()) / bits;
    site += 1 + static_cast<std::int64_t>(gap);
    if (site > extent.last_site) break;
    chain.up.push_back(site);
  }
  const std::span<const std::int64_t> measured = from_site_zero(chain.up);
  chain.at_start.assign(measured.begin(), measured.end());
  return chain;
}

std::uint64_t Chain::advance(const Span& span, const ChainExtent& extent) {
  Chain after;
  after.up.reserve(up.size() + up.size() / 16);
  after.passed.reserve(passed.size() + passed.size() / 16);
  const core::doubling::ChainView before{extent, up.data(), static_cast<std::uint32_t>(up.size()),
                                         passed.data(), static_cast<std::uint32_t>(passed.size())};
  core::doubling::ChainObserver observer(before, 0, after.up, after.passed);
  core::doubling::PlainSweep<std::vector> sweep;
  sweep.begin(span, extent.last_site);
  LookAhead(span).for_each(
      up.size() + 1, std::identity(), [&](std::size_t spin, const LookAhead::Draws& draws) {
        sweep_from_spin(before, static_cast<std::uint32_t>(spin), draws, sweep, observer);
      });
  observer.end_before(bound_before(before, before.up_count + 1));

  up = std::move(after.up);
  passed = std::move(after.passed);
  return sweep.draws();
}

void Chain::assign_passed(std::span<const FrontValues> intervals) {
  passed.clear();
  for (const FrontValues& values : intervals) extend_union(passed, values);
}

void Chain::take_sample(Replica& replica) {
  const Setup& setup = *replica.setup;
  const std::span<const std::int64_t> now = from_site_zero(up);
  for (const std::uint32_t mark : setup.marks) {
    if (mark == replica.progress.sample) at_waiting_times.emplace_back(now.begin(), now.end());
  }
  const auto sites = static_cast<std::int64_t>(setup.size());
  std::vector<SiteInterval> flipped;
  flipped.reserve(passed.size());
  std::int64_t rung = 0;
  for (const FrontValues& values : passed) {
    const SiteInterval interval{first_site_from(values.first, 1), first_site_from(values.end, 1)};
    if (interval.first < interval.end) extend_union(flipped, interval);
    rung += std::min(sites, first_site_from(values.end, 0)) -
            std::min(sites, first_site_from(values.first, 0));
  }
  ListedChain listed{
      .up = now, .flipped = flipped, .at_start = counter_for(at_start), .rung = rung};
  for (const std::vector<std::int64_t>& earlier : at_waiting_times)
    listed.at_waiting_times.push_back(counter_for(earlier));
  take_listed_sample(listed, replica);
}

}  // namespace eastsim::doubling
