#include "analysis/sums.hpp"

#include <algorithm>

namespace eastsim {

stats::Jackknife sum_tallies(const Point& point, const Reader& read) {
  std::vector<double> values(point.setup.tallies_of(Role::summed));
  stats::Jackknife sums(values.size());
  read(point, [&](Tallies tallies) {
    std::ranges::copy(tallies.first(values.size()), values.begin());
    sums.add(values);
  });
  return sums;
}

std::vector<double> passage_times(const core::SpinJob& job, Tallies tallies, std::uint32_t target) {
  const auto& samples = job.get<core::PassageSamples>();
  if (samples.passages == 0) {
    const auto& passages = job.get<core::PassageTimes>();
    return {passages.is_passed(tallies.data(), target) ? passages.time_in(tallies.data(), target)
                                                       : kNone};
  }
  std::vector<double> times(samples.passages);
  for (std::uint32_t i = 0; i < samples.passages; ++i) {
    const std::int64_t bits = tallies[samples.at(target, i)];
    times[i] = bits != 0 ? core::same_bits<double>(bits) : kNone;
  }
  return times;
}

}  // namespace eastsim
