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

/// The completed settings of sample_time_parameters().
class SampleGrid {
 public:
  explicit SampleGrid(const Settings& settings);

  /// The times given; or else points evenly spaced in the logarithm, and then the end. They rise.
  [[nodiscard]] std::vector<double> times(std::size_t sweep_index) const;

  /// With so many tallies at each time, beyond a ring's counts of spins.
  [[nodiscard]] PointSize least_size(std::size_t sweep_index, std::size_t tallies) const;

  [[nodiscard]] std::vector<std::string> advice(std::size_t sweep_index) const;

  std::vector<double> given, starts, ends;
  double per_decade;
};

/// At whole fractions of a decade from `start` on, and then `end`.
std::vector<double> logarithmic_times(double start, double end, double per_decade);

}  // namespace eastsim
