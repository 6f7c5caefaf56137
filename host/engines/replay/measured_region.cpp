#include "engines/replay/measured_region.hpp"

#include <algorithm>
#include <cmath>

#include "engines/replay/library/shape.hpp"
#include "engines/replay/machine/machine.hpp"
#include "model/setup/random_words.hpp"

namespace eastsim::replay {
namespace {

void set_bits(std::uint64_t* plane, std::uint32_t first, std::uint32_t end) {
  while (first < end) {
    const std::uint32_t count = std::min(end - first, 64 - first % 64);
    plane[first / 64] |= core::low_bits(count) << (first % 64);
    first += count;
  }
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
    // The lead-in's first flips are of no interest, and to watch for them is dear.
    anchors.push_back({0, site, site < first_ ? 0 : site - std::max(before, first_ - 1)});
    before = site;
  }
  return anchors;
}

// A site that has not flipped lies in the run that an anchor marks.
std::vector<MeasuredRegion::Interval> MeasuredRegion::flipped_sites(
    std::span<const Entry> anchors) const {
  std::vector<Interval> flipped;
  std::int64_t from = 0;
  for (const Entry& anchor : anchors) {
    if (anchor.mark == 0) continue;
    const std::int64_t after = std::int64_t{anchor.site} + 1 - first_;
    if (after - anchor.mark > from) flipped.push_back({from, after - anchor.mark});
    from = after;
  }
  return flipped;
}

core::SpinJob MeasuredRegion::show(std::span<const Entry> anchors, Replica& replica) const {
  std::uint64_t* up = replica.words.data() + job_.plane(core::Plane::up);
  std::fill_n(up, job_.words(), 0);
  for (const Entry& anchor : anchors) {
    if (anchor.site >= first_ && anchor.site - first_ < job_.sites())
      core::set_bit(up, anchor.site - first_);
  }
  const std::vector<Interval> flipped = flipped_sites(anchors);
  const auto within = [&](std::int64_t site) {
    return static_cast<std::uint32_t>(std::min<std::int64_t>(site, job_.sites()));
  };
  for (const Interval& run : flipped)
    set_bits(replica.words.data() + job_.plane(core::Plane::flipped), within(run.first),
             within(run.end));

  // Left to themselves, these two would close the stretch into a ring.
  count_domains(anchors, replica);
  count_pairs(flipped, replica);
  core::SpinJob others = job_;
  others.measurements.get<core::DomainLengths>().longest = 0;
  others.measurements.get<core::FlippedPairs>().distances = 0;
  return others;
}

void MeasuredRegion::count_domains(std::span<const Entry> anchors, Replica& replica) const {
  const auto& lengths = job_.get<core::DomainLengths>();
  for (std::size_t i = 0; i + 1 < anchors.size(); ++i) {
    const std::uint32_t site = anchors[i].site;
    const std::uint32_t length = anchors[i + 1].site - site;
    if (site >= first_ && site - first_ < job_.sites() && length <= lengths.longest)
      ++replica.tallies[lengths.at(replica.progress.sample, length)];
  }
}

// The pairs that two intervals make are a trapezium in the distance, which four second differences
// describe.
void MeasuredRegion::count_pairs(const std::vector<Interval>& flipped, Replica& replica) const {
  const auto& pairs = job_.get<core::FlippedPairs>();
  if (pairs.distances == 0) return;
  const std::int64_t sites = job_.sites();
  std::vector<std::int64_t> bends(pairs.distances);
  std::int64_t count = 0;
  std::int64_t slope = 0;
  const auto add_ramp = [&](std::int64_t from, std::int64_t sign) {
    if (from < 0) {
      count -= sign * from;
      slope += sign;
    } else if (from < std::ssize(bends)) {
      bends[from] += sign;
    }
  };
  std::int64_t on_left = 0;
  for (auto left = flipped.begin(); left != flipped.end() && left->first < sites; ++left) {
    const std::int64_t end = std::min(left->end, sites);
    on_left += std::max<std::int64_t>(0, std::min(end, sites / 2) - left->first);
    for (auto right = left; right != flipped.end() && right->first - end < std::ssize(bends);
         ++right) {
      add_ramp(right->first - end, 1);
      add_ramp(right->first - left->first, -1);
      add_ramp(right->end - end, -1);
      add_ramp(right->end - left->first, 1);
    }
  }
  const std::uint32_t sample = replica.progress.sample;
  replica.tallies[job_.get<core::LibraryFacts>().flipped_on_left(sample)] = on_left;
  for (std::uint32_t distance = 0; distance < pairs.distances; ++distance) {
    replica.tallies[pairs.at(sample, distance)] = count;
    count += slope += bends[distance];
  }
}

}  // namespace eastsim::replay
