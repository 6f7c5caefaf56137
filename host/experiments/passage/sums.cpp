#include "experiments/passage/sums.hpp"

#include <algorithm>
#include <cmath>
#include "analysis/sums.hpp"

namespace eastsim {
namespace {

/// Reads the times of one replica for one distance. A censored sample gets kNone.
/// A censored sample enters at the time limit, which makes the mean a lower bound.
void summarise(std::vector<double> times, double end, double* value) {
  std::fill_n(value, kValues, 0);
  const auto count = static_cast<double>(times.size());
  for (double& time : times) {
    value[kCensored] += std::isnan(time) ? 1 : 0;
    value[kPassed] += (std::isnan(time) ? end : time) / count;
    time = std::log(std::isnan(time) ? end : time);
    value[kLog] += time / count;
  }
  for (const double log : times)
    value[kLogSquared] +=
        count > 1 ? (log - value[kLog]) * (log - value[kLog]) / (count - 1) : log * log;
}

}  // namespace

stats::Jackknife sum_times(const Point& point, const Reader& read, LibraryScatter& libraries) {
  const core::SpinJob job = point.setup.spin_job();
  std::vector<double> values(kValues * point.setup.passage.distances.size());

  stats::Jackknife sums(values.size());
  read(point, [&](Tallies tallies) {
    for (std::uint32_t target = 0; target < point.setup.passage.distances.size(); ++target) {
      summarise(passage_times(job, tallies, target), point.setup.end(), &values[kValues * target]);
    }
    sums.add(values);
    libraries.add(tallies);
  });
  return sums;
}

}  // namespace eastsim
