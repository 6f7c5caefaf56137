#include "engines/replay/measured_region.hpp"

#include <algorithm>
#include <cmath>

#include "engines/replay/library/shape.hpp"
#include "engines/replay/machine/machine.hpp"
#include "model/setup/random_words.hpp"

namespace eastsim::replay {
namespace {

UpSpinCounter counter_for_plane(const std::uint64_t* plane) {
  return [plane](SiteInterval sites) {
    std::int64_t up = 0;
    for (std::int64_t site = sites.first; site < sites.end;) {
      const auto count = static_cast<std::uint32_t>(std::min(sites.end - site, 64 - site % 64));
      up += core::count_bits(plane[site / 64] >> (site % 64) & core::low_bits(count));
      site += count;
    }
    return up;
  };
}

}  // namespace

MeasuredRegion::MeasuredRegion(const Setup& setup, double lead_in)
    : job_(setup.spin_job()),
      density_(setup.start_density),
      first_(static_cast<std::uint32_t>(lead_in) + 1),
      tail_(tail_of(job_)) {}

std::vector<Entry> MeasuredRegion::first_anchors(const Replica& replica) const {
  std::vector<std::uint32_t> sites;
  const std::uint64_t threshold = core::threshold_of(density_);
  const auto draw = [&](core::Stream stream, std::uint32_t first, std::uint32_t count) {
    core::for_each_random_word(job_.key, stream, replica.progress.replica, count,
                               [&](std::uint32_t site, std::uint32_t word) {
                                 if (word < threshold) sites.push_back(first + site);
                               });
  };
  draw(core::Stream::replay_lead_in, 1, first_ - 1);
  const std::uint64_t* up = replica.words.data() + job_.plane(core::Plane::up);
  for (std::uint32_t word = 0; word < job_.words(); ++word) {
    for (std::uint64_t rest = up[word]; rest != 0; rest &= rest - 1)
      sites.push_back(first_ + 64 * word + core::lowest_bit(rest));
  }
  draw(core::Stream::replay_tail, first_ + job_.sites(), tail_);
  sites.push_back(kFarSite);

  std::vector<Entry> anchors;
  anchors.reserve(sites.size());
  std::uint32_t before = 0;
  for (const std::uint32_t site : sites) {
    // The first flips of the lead-in are of no interest, and watching for them is expensive.
    anchors.push_back({0, site, site < first_ ? 0 : site - std::max(before, first_ - 1)});
    before = site;
  }
  return anchors;
}

// Every site that has not flipped lies in a run of such sites, which an anchor marks.
std::vector<SiteInterval> MeasuredRegion::flipped_sites(std::span<const Entry> anchors) const {
  std::vector<SiteInterval> flipped;
  std::int64_t from = 0;
  for (const Entry& anchor : anchors) {
    if (anchor.mark == 0) continue;
    const std::int64_t after = std::int64_t{anchor.site} + 1 - first_;
    if (after - anchor.mark > from) flipped.push_back({from, after - anchor.mark});
    from = after;
  }
  return flipped;
}

// The spins at the start and at each waiting time are kept as bit planes, since a hot start has too
// many up-spins for a list.
void MeasuredRegion::take_sample(std::span<const Entry> anchors, Replica& replica) const {
  std::vector<std::int64_t> up;
  for (const Entry& anchor : anchors.first(anchors.size() - 1)) {
    if (anchor.site >= first_) up.push_back(anchor.site - first_);
  }
  const std::vector<SiteInterval> flipped = flipped_sites(anchors);
  ListedChain chain{up, flipped,
                    counter_for_plane(&replica.words[job_.plane(core::Plane::origin)])};

  const auto& overlaps = job_.get<core::Overlaps>();
  const std::uint32_t sample = replica.progress.sample;
  for (std::uint32_t k = 0; k < overlaps.snapshots && job_.schedule.marks[k] <= sample; ++k) {
    std::uint64_t* snapshot = &replica.words[overlaps.state + std::size_t{k} * job_.words()];
    chain.at_waiting_times.push_back(counter_for_plane(snapshot));
    if (job_.schedule.marks[k] != sample) continue;
    for (const std::int64_t site : up) {
      if (site < job_.sites()) core::set_bit(snapshot, static_cast<std::uint32_t>(site));
    }
  }
  take_listed_sample(chain, replica);
}

}  // namespace eastsim::replay
