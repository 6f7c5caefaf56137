#include "experiments/history/mobility.hpp"

#include <cmath>

namespace eastsim {

Mobility::Mobility(const core::SpinJob& job, std::uint32_t sample)
    : time_(job.schedule.times[sample]), sites_(job.sites()) {
  const auto& uptimes = job.get<core::Uptimes>();
  const std::size_t first = uptimes.mobility(job.schedule, sample);
  bins_.push_back({first, 0, 0});
  for (std::uint32_t bin = uptimes.bins - 1; bin >= core::kFirstMobilityBin; --bin)
    bins_.push_back({first + bin, bins_.back().high, core::mobility_edge(bin)});
  bins_.push_back({first + 1, 1, 1});
}

double Mobility::integral(const stats::Sums& sums, double rate) const {
  double sum = 0;
  for (const Bin& bin : bins_) sum += sums.mean(bin.tally) * std::exp(-rate * bin.middle() * time_);
  return sum / sites_;
}

double Mobility::binning_error(const stats::Sums& sums, double rate) const {
  const auto at = [&](double m) { return std::exp(-rate * m * time_); };
  double sum = 0;
  for (const Bin& bin : bins_)
    sum += sums.mean(bin.tally) * (at(bin.low) - 2 * at(bin.middle()) + at(bin.high)) / 6;
  return sum / sites_;
}

}  // namespace eastsim
