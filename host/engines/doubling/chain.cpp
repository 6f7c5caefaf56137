#include "engines/doubling/chain.hpp"

#include <algorithm>
#include <numbers>

#include "eastsim/core/zone_tables/tables.hpp"
#include "model/scales.hpp"
#include "model/time_scales.hpp"

namespace eastsim::doubling {
namespace {

/// Adds an interval that starts no earlier than the last one.
void extend_union(std::vector<SiteInterval>& intervals, const SiteInterval& interval) {
  if (!intervals.empty() && interval.first <= intervals.back().end) {
    intervals.back().end = std::max(intervals.back().end, interval.end);
  } else {
    intervals.push_back(interval);
  }
}

/// Collects the survivors of a sweep, and merges what its fronts pass into the earlier intervals.
class ChainObserver {
 public:
  ChainObserver(std::int64_t clamp, const Chain& before, Chain& after)
      : clamp_(clamp), earlier_(before.passed), after_(after) {}

  // The first legal ring of an up-spin counts as its flip. See docs/doubling.md for the error.
  void on_anchor(std::int64_t site, bool survives) {
    if (!survives) {
      pass({2 * site + 1, 2 * site + 2});
    } else if (site != clamp_ && (after_.up.empty() || after_.up.back() != site)) {
      after_.up.push_back(site);
    }
  }

  void on_process(const Process& process, std::int64_t front) {
    if (front > 1) pass({2 * process.site + 2, 2 * process.site + front + 1});
  }

  void add_earlier_up_to(std::int64_t value) {
    for (; !earlier_.empty() && earlier_.front().first <= value; earlier_ = earlier_.subspan(1))
      extend_union(after_.passed, earlier_.front());
  }

 private:
  void pass(const SiteInterval& values) {
    add_earlier_up_to(values.first);
    extend_union(after_.passed, values);
  }

  std::int64_t clamp_;
  std::span<const SiteInterval> earlier_;
  Chain& after_;
};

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
  ChainObserver observer(extent.clamp, *this, after);
  PlainSweep sweep(span, extent.last_site);
  sweep.run(extent.clamp, up, observer);
  observer.add_earlier_up_to(INT64_MAX);
  up = std::move(after.up);
  passed = std::move(after.passed);
  return sweep.draws();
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
  for (const SiteInterval& values : passed) {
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
