#include "model/setup/listed_chain.hpp"

#include <algorithm>
#include <stdexcept>

#include "eastsim/core/jobs/sampling.hpp"

namespace eastsim {
namespace {

/// Counts each observable that can be had from a list.
class ListedSample {
 public:
  ListedSample(const ListedChain& chain, Replica& replica)
      : chain_(chain),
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
    std::vector<std::int64_t> slope_changes(pairs.distances);
    std::int64_t total = 0;
    std::int64_t slope = 0;
    const auto add_ramp = [&](std::int64_t from, std::int64_t sign) {
      if (from < 0) {
        total -= sign * from;
        slope += sign;
      } else if (from < pairs.distances) {
        slope_changes[from] += sign;
      }
    };
    const std::span<const SiteInterval> flipped = chain_.flipped;
    for (auto left = flipped.begin(); left != flipped.end() && left->first < sites_; ++left) {
      const std::int64_t end = std::min(left->end, sites_);
      for (auto right = left; right != flipped.end() && right->first - end < pairs.distances;
           ++right) {
        add_ramp(right->first - end, 1);
        add_ramp(right->first - left->first, -1);
        add_ramp(right->end - end, -1);
        add_ramp(right->end - left->first, 1);
      }
    }
    for (std::uint32_t distance = 0; distance < pairs.distances; ++distance) {
      tallies_[pairs.at(sample_, distance)] = total;
      slope += slope_changes[distance];
      total += slope;
    }
  }

  /// The engine fills this one in as it makes its library.
  static void count(const core::LibraryTimeScale&) {}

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
  core::SpinJob job_;
  std::int64_t sites_;
  std::span<const std::int64_t> up_;  ///< The up-spins among the measured sites.
  std::uint32_t sample_;
  std::vector<std::int64_t>& tallies_;
};

}  // namespace

UpSpinCounter counter_for(std::span<const std::int64_t> up) {
  return [up](SiteInterval sites) {
    return std::ranges::lower_bound(up, sites.end) - std::ranges::lower_bound(up, sites.first);
  };
}

void take_listed_sample(const ListedChain& chain, Replica& replica) {
  EASTSIM_EXPECT(!replica.done());
  EASTSIM_EXPECT(std::ranges::is_sorted(chain.up) && (chain.up.empty() || chain.up[0] >= 0));
  EASTSIM_EXPECT(std::ranges::is_sorted(chain.flipped, {}, &SiteInterval::first));
  ListedSample(chain, replica).count_all();
  core::finish_sample(replica.setup->spin_job().schedule, replica.progress);
}

}  // namespace eastsim
