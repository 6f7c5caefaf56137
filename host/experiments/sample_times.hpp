// The times at which a run is measured, and the flags that choose them.
#pragma once

#include <string>
#include <vector>

#include "engines/traits.hpp"
#include "plan/experiment.hpp"

namespace eastsim {

/// The flags times, t-max, t-min and per-decade.
Parameters sample_time_parameters(const EngineLimits& limits);
/// Fills in those flags, except for t-max, whose default each experiment has to give.
void complete_sample_times(Settings& settings);

/// Advice on how to change the sample times, in terms of the flags that the user gave.
struct SamplingAdvice {
  std::string earlier, later, denser;
};

/// The completed settings of sample_time_parameters().
class SampleGrid {
 public:
  explicit SampleGrid(const Settings& settings);

  /// The sample times, in rising order. They are the times that were given, or else points evenly
  /// spaced in the logarithm, followed by the end.
  [[nodiscard]] std::vector<double> times(std::size_t sweep_index) const;

  /// A lower bound on the size of a replica that has this many tallies at each time, besides its
  /// counts of spins.
  [[nodiscard]] PointSize least_size(std::size_t sweep_index, std::size_t tallies) const;

  [[nodiscard]] std::vector<std::string> advice(std::size_t sweep_index) const;

  [[nodiscard]] SamplingAdvice how_to_change() const;

  std::vector<double> given, starts, ends;
  double per_decade;
};

/// The times 10^(k / per_decade) from `start` on, followed by `end`.
std::vector<double> logarithmic_times(double start, double end, double per_decade);

}  // namespace eastsim
