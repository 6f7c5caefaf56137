#include "experiments/sample_times.hpp"

#include <algorithm>
#include <cmath>

#include "base/text.hpp"
#include "experiments/spin_flags.hpp"
#include "model/rule_flags.hpp"

namespace eastsim {

Parameters sample_time_parameters(const EngineLimits& limits) {
  return {{.name = "times",
           .kind = Kind::numbers,
           .help = "The times at which to measure. Without this flag they are evenly spaced in the "
                   "logarithm",
           .low = kEarliestTime,
           .high = limits.latest_time,
           .or_zero = true,
           .excludes = {"t-max", "t-min", "per-decade"}},
          time_for_each_eps("t-max",
                            "The last time at which to measure, by default one that suits eps. A "
                            "--rule of your own and a --graph have no default",
                            limits.latest_time),
          time_for_each_eps(
              "t-min",
              "The first time at which to measure, by default 0.1 on a chain, and otherwise 0.01",
              limits.latest_time),
          {"per-decade", Kind::count,
           "The number of measurements in each factor of ten in time, by default 8", 1, 1000}};
}

void complete_sample_times(Settings& settings) {
  if (has(settings, "times")) {
    sort_and_deduplicate(settings.numbers["times"]);
    return;
  }
  settings.numbers.try_emplace("per-decade", 1, 8);
  // More neighbours make the first flips come sooner.
  const bool is_chain = dimension_of(settings) == 1;
  complete_for_each_eps(settings, "t-min",
                        [&](double, std::size_t) { return is_chain ? 0.1 : 0.01; });
}

SampleGrid::SampleGrid(const Settings& settings)
    : given(numbers_or_none(settings, "times")),
      starts(numbers_or_none(settings, "t-min")),
      ends(numbers_or_none(settings, "t-max")),
      per_decade(given.empty() ? number(settings, "per-decade") : 0) {}

std::vector<double> SampleGrid::times(std::size_t sweep_index) const {
  return given.empty() ? logarithmic_times(starts[sweep_index], ends[sweep_index], per_decade)
                       : given;
}

PointSize SampleGrid::least_size(std::size_t sweep_index, std::size_t tallies) const {
  constexpr std::size_t kCountsOfSpins = 4;
  const std::size_t samples =
      given.empty()
          ? static_cast<std::size_t>(
                std::max(1.0, per_decade * std::log10(ends[sweep_index] / starts[sweep_index]) - 1))
          : given.size();
  return {samples, samples * (kCountsOfSpins + tallies)};
}

std::vector<std::string> SampleGrid::advice(std::size_t sweep_index) const {
  if (!given.empty() || starts[sweep_index] <= ends[sweep_index]) return {};
  return {"--t-min is above --t-max, so the only sample is at --t-max"};
}

SamplingAdvice SampleGrid::how_to_change() const {
  if (!given.empty()) return {"add earlier --times", "add later --times", "add more --times there"};
  return {"take an earlier --t-min", "take a later --t-max", "take a larger --per-decade"};
}

std::vector<double> logarithmic_times(double start, double end, double per_decade) {
  std::vector<double> times;
  for (auto k = std::lround(per_decade * std::log10(start)) - 1;; ++k) {
    const double time = rounded(std::pow(10, static_cast<double>(k) / per_decade), 6);
    if (time >= end * (1 - 1e-5)) break;
    if (time >= start) times.push_back(time);
  }
  times.push_back(end);
  return times;
}

}  // namespace eastsim
