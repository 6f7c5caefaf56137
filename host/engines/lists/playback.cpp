#include "engines/lists/playback.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

namespace eastsim::cpu {
namespace {

/// Finds the bin of a time among edges that are evenly spaced in the logarithm.
class LogarithmicBins {
 public:
  explicit LogarithmicBins(std::span<const double> edges) : edges_(edges) {
    if (edges.size() > 1)
      bins_per_unit_ = static_cast<double>(edges.size() - 1) / rough_log(edges.back());
  }

  [[nodiscard]] bool holds(double time) const {
    return edges_.size() > 1 && time >= edges_.front() && time < edges_.back();
  }

  [[nodiscard]] std::uint32_t of(double time) const {
    auto bin = static_cast<std::uint32_t>(rough_log(time) * bins_per_unit_);
    while (time < edges_[bin]) --bin;
    while (time >= edges_[bin + 1]) ++bin;
    return bin;
  }

 private:
  /// The bits of a positive double rise nearly in proportion to its logarithm.
  [[nodiscard]] double rough_log(double time) const {
    return static_cast<double>(std::bit_cast<std::int64_t>(time) -
                               std::bit_cast<std::int64_t>(edges_.front()));
  }

  std::span<const double> edges_;
  double bins_per_unit_ = 0;
};

void keep_frame(const core::SpinJob& job, Replica& replica) {
  const auto& frames = job.get<core::Frames>();
  for (const core::Plane plane : {core::Plane::up, core::Plane::flipped}) {
    for (std::uint32_t y = 0; y < frames.height; ++y) {
      for (std::uint32_t x = 0; x < frames.width; x += 64) {
        const std::uint64_t bits =
            core::read_sites(replica.words.data() + job.plane(plane), job.sites(),
                             job.lattice.start_of_row(y) + x, std::min(64U, frames.width - x));
        replica.tallies[frames.row(replica.progress.sample, plane, y) + x / 64] =
            static_cast<std::int64_t>(bits);
      }
    }
  }
}

/// The count of flips is carried over to the next sample, where it goes on.
void take_trajectory_sample(const core::SpinJob& job, Replica& replica) {
  std::uint32_t& sample = replica.progress.sample;
  job.measurements.measure<core::SoleThread>({job.lattice, job.schedule, replica.view(), sample});
  if (replica.progress.replica == 0) keep_frame(job, replica);
  const auto& histograms = job.get<core::FlipHistograms>();
  if (++sample < job.schedule.samples)
    replica.tallies[histograms.flips(sample)] = replica.tallies[histograms.flips(sample - 1)];
}

}  // namespace

void play_back(std::span<const Flip> flips, bool are_last, Replica& replica) {
  const core::SpinJob job = replica.setup->spin_job();
  const core::FlipHistograms histograms = job.get<core::FlipHistograms>();
  const std::span<const double> edges = replica.setup->bin_edges;
  const LogarithmicBins bins(edges);
  const double end = replica.setup->end();
  const std::uint32_t& sample = replica.progress.sample;
  std::uint64_t* up = replica.words.data() + job.plane(core::Plane::up);
  std::uint64_t* flipped = replica.words.data() + job.plane(core::Plane::flipped);
  std::uint64_t* latest_flips = replica.words.data() + histograms.state;
  std::int64_t* tallies = replica.tallies.data();

  // The number of bins whose longest interval would end in time if it began now.
  std::uint32_t open_bins = histograms.bins;
  for (const auto [time, site] : flips) {
    while (job.schedule.times[sample] <= time && sample + 1 < job.schedule.samples)
      take_trajectory_sample(job, replica);
    ++tallies[histograms.flips(sample)];
    while (open_bins != 0 && edges[open_bins] > end - time) --open_bins;
    if (open_bins != 0) ++tallies[histograms.latest_starts(open_bins - 1)];

    const auto before = std::bit_cast<double>(latest_flips[site]);
    if (bins.holds(time - before)) {
      const std::uint32_t bin = bins.of(time - before);
      if (core::bit_at(flipped, site) == 0) {
        ++tallies[histograms.first_flips(bin)];
      } else if (edges[bin + 1] <= end - before) {
        ++tallies[histograms.exchanges(bin)];
      }
    }
    latest_flips[site] = std::bit_cast<std::uint64_t>(time);
    core::toggle_bit(up, site);
    core::set_bit(flipped, site);
  }
  while (are_last && sample < job.schedule.samples) take_trajectory_sample(job, replica);
}

}  // namespace eastsim::cpu
