#include "model/setup/listed_chain.hpp"

#include <algorithm>
#include <numeric>
#include <stdexcept>

#include "eastsim/core/jobs/sampling.hpp"

namespace eastsim {
namespace {

/// Counts each observable that can be had from a list.
class ListedSample {
 public:
  ListedSample(const ListedChain& chain, Replica& replica)
      : chain_(chain),
        setup_(*replica.setup),
        job_(replica.setup->spin_job()),
        sites_(static_cast<std::int64_t>(replica.setup->size())),
        up_(chain.up.begin(), std::ranges::lower_bound(chain.up, sites_)),
        sample_(replica.progress.sample),
        tallies_(replica.tallies) {}

  void count_all() {
    job_.measurements.for_each([this](const auto& observable) { count(observable); });
  }

 private:
  void count(const core::SiteCounts& counts) {
    if (counts.samples == 0) return;
    std::int64_t flipped = 0;
    std::int64_t persistent_up = chain_.at_start({0, sites_});
    for (const SiteInterval& interval : chain_.flipped) {
      if (interval.first >= sites_) break;
      const SiteInterval measured{interval.first, std::min(interval.end, sites_)};
      flipped += measured.end - measured.first;
      persistent_up -= chain_.at_start(measured);
    }
    tallies_[counts.at(core::Count::up, sample_)] = std::ssize(up_);
    tallies_[counts.at(core::Count::up_again, sample_)] = overlap_with(chain_.at_start);
    tallies_[counts.at(core::Count::persistent_up, sample_)] = persistent_up;
    tallies_[counts.at(core::Count::persistent_down, sample_)] = sites_ - flipped - persistent_up;
  }

  void count(const core::DomainLengths& lengths) {
    for (std::size_t i = 0; i < up_.size() && i + 1 < chain_.up.size(); ++i) {
      const std::int64_t length = chain_.up[i + 1] - chain_.up[i];
      if (length <= lengths.longest)
        ++tallies_[lengths.at(sample_, static_cast<std::uint32_t>(length))];
    }
  }

  void count(const core::Overlaps& overlaps) {
    for (std::uint32_t k = 0; k < overlaps.snapshots && job_.schedule.marks[k] <= sample_; ++k)
      tallies_[overlaps.at(sample_, k)] = overlap_with(chain_.at_waiting_times.at(k));
  }

  void count(const core::FlippedInLeftHalf& left_half) {
    if (left_half.samples == 0) return;
    for (const SiteInterval& interval : chain_.flipped) {
      if (interval.first >= sites_ / 2) break;
      tallies_[left_half.at(sample_)] += std::min(interval.end, sites_ / 2) - interval.first;
    }
  }

  /// As a function of the distance, the number of pairs between two intervals is a trapezium. That
  /// is a sum of four ramps, so it is enough to add up the changes of slope.
  void count(const core::FlippedPairs& pairs) {
    if (pairs.distances == 0) return;
    const std::vector<std::int64_t> distances = pair_distances_of(setup_);
    const std::int64_t longest = distances.back();
    // The ramps that begin before each distance, and not before the one below it. Their sums can
    // wrap around, but the number of pairs cannot.
    struct Ramps {
      std::uint64_t slope = 0, starts = 0;
    };
    std::vector<Ramps> ramps(distances.size());
    const bool has_gaps = !setup_.pair_distances.empty();
    const auto add_ramp = [&](std::int64_t from, std::int64_t sign) {
      if (from >= longest) return;
      Ramps& sum = ramps[from < 0   ? 0
                         : has_gaps ? std::ranges::upper_bound(distances, from) - distances.begin()
                                    : from + 1];
      sum.slope += static_cast<std::uint64_t>(sign);
      sum.starts += static_cast<std::uint64_t>(sign * from);
    };
    const std::span<const SiteInterval> flipped = chain_.flipped;
    for (auto left = flipped.begin(); left != flipped.end() && left->first < sites_; ++left) {
      const std::int64_t end = std::min(left->end, sites_);
      for (auto right = left; right != flipped.end() && right->first - end <= longest; ++right) {
        add_ramp(right->first - end, 1);
        add_ramp(right->first - left->first, -1);
        add_ramp(right->end - end, -1);
        add_ramp(right->end - left->first, 1);
      }
    }
    Ramps begun;
    for (std::uint32_t i = 0; i < pairs.distances; ++i) {
      begun = {begun.slope + ramps[i].slope, begun.starts + ramps[i].starts};
      tallies_[pairs.at(sample_, i)] = static_cast<std::int64_t>(
          begun.slope * static_cast<std::uint64_t>(distances[i]) - begun.starts);
    }
  }

  void count(const core::RungSites& rung) {
    if (rung.samples != 0) tallies_[rung.at(sample_)] = chain_.rung;
  }

  /// The engine fills these in as it makes its library.
  static void count(const core::LibraryTimeScale&) {}
  static void count(const core::LibraryNoise&) {}

  /// Any other observable has to be switched off, or its tallies would stay zero unnoticed.
  template <class Observable>
  void count(const Observable& observable) const {
    observable.fields(job_.lattice, 1, [](const core::FieldLabel& label, auto... shape) {
      if (((shape != 0) && ...))
        throw std::logic_error(std::string(label.name) + " cannot be measured from a list");
    });
  }

  [[nodiscard]] std::int64_t overlap_with(const UpSpinCounter& earlier) const {
    std::int64_t both = 0;
    for (const std::int64_t site : up_) both += earlier({site, site + 1});
    return both;
  }

  const ListedChain& chain_;
  const Setup& setup_;
  core::SpinJob job_;
  std::int64_t sites_;
  std::span<const std::int64_t> up_;  ///< The up-spins among the measured sites.
  std::uint32_t sample_;
  std::vector<std::int64_t>& tallies_;
};

}  // namespace

UpSpinCounter counter_for(std::span<const std::int64_t> up) {
  return [up, next = up.begin()](SiteInterval sites) mutable {
    if (next != up.begin() && next[-1] >= sites.first)
      next = std::lower_bound(up.begin(), next, sites.first);
    while (next != up.end() && *next < sites.first) ++next;
    const auto first = next;
    while (next != up.end() && *next < sites.end) ++next;
    return next - first;
  };
}

std::vector<std::int64_t> pair_distances_of(const Setup& setup) {
  if (!setup.pair_distances.empty()) return setup.pair_distances;
  std::vector<std::int64_t> all(setup.spin_job().get<core::FlippedPairs>().distances);
  std::iota(all.begin(), all.end(), 0);
  return all;
}

void take_listed_sample(const ListedChain& chain, Replica& replica) {
  EASTSIM_EXPECT(!replica.done());
  EASTSIM_EXPECT(std::ranges::is_sorted(chain.up) && (chain.up.empty() || chain.up[0] >= 0));
  EASTSIM_EXPECT(std::ranges::is_sorted(chain.flipped, {}, &SiteInterval::first));
  ListedSample(chain, replica).count_all();
  core::finish_sample(replica.setup->spin_job().schedule, replica.progress);
}

}  // namespace eastsim
