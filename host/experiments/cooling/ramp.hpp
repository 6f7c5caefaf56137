// The steps of temperature that `cooling` takes, and their defaults.
#pragma once

#include "experiments/stages.hpp"

namespace eastsim {

/// Below this temperature a ramp takes eps to be zero. It decides the steps of a ramp, so it must
/// not follow the limits of the engines.
inline constexpr double kLowestTemperature = 0.0724;

/// Sample 0 is the start, and each later one ends a step: down, and then perhaps up again.
struct Ramp {
  double rate, from, to;
  std::uint32_t steps;

  [[nodiscard]] std::uint32_t step_at(std::uint32_t sample) const {
    return std::min(sample, 2 * steps - sample);
  }
  [[nodiscard]] double temperature_at(std::uint32_t sample) const;
  /// Zero below the lowest temperature that the engines take.
  [[nodiscard]] double eps_at(std::uint32_t sample) const;
  /// Of the step that this sample ends. The coldest, if its eps is zero, lasts until all has
  /// stopped.
  [[nodiscard]] double duration(std::uint32_t sample, const SpinModel& model) const;

  /// Warnings, if the start or the steps change what is frozen in by more than about 1%.
  [[nodiscard]] std::vector<std::string> advice(const SpinModel& model) const;
};

/// Of completed settings, one for each rate.
std::vector<Ramp> ramps_of(const Settings& settings);

/// Ramps by default start in equilibrium, end at T = 0, and freeze as a smooth one would.
void complete_ramps(Settings& settings);

/// The ramps of version 1.0: 25 steps of 30 relaxation times, down to half the start.
void complete_former_ramps(Settings& settings);

}  // namespace eastsim
