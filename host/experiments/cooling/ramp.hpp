// The steps of temperature that `cooling` takes, and their defaults.
#pragma once

#include "experiments/stages.hpp"

namespace eastsim {

/// Below this temperature a ramp takes eps to be zero. It decides the steps of a ramp, so it must
/// not follow the limits of the engines.
inline constexpr double kLowestTemperature = 0.0724;

/// One cooling rate's steps. Sample 0 is the start, and each later sample ends a step: first down
/// in temperature, and with --reheat up again.
struct Ramp {
  double rate, from, to;
  std::uint32_t steps;

  [[nodiscard]] std::uint32_t step_at(std::uint32_t sample) const {
    return std::min(sample, 2 * steps - sample);
  }
  [[nodiscard]] double temperature_at(std::uint32_t sample) const;
  /// It is zero at temperatures below kLowestTemperature.
  [[nodiscard]] double eps_at(std::uint32_t sample) const;
  /// The length of the step that this sample ends. If the coldest step has eps = 0, it lasts until
  /// all flips have stopped.
  [[nodiscard]] double duration(std::uint32_t sample, const SpinModel& model) const;

  /// The number of first samples whose heat capacity is more than about 3% below what a hotter
  /// start would give.
  [[nodiscard]] std::uint32_t samples_that_remember(const SpinModel& model,
                                                    std::uint32_t samples) const;

  /// Returns warnings if the start or the size of the steps changes the frozen state by more than
  /// about 1%.
  [[nodiscard]] std::vector<std::string> advice(const SpinModel& model) const;
};

/// One ramp for each rate. The settings must have been completed.
std::vector<Ramp> ramps_of(const Settings& settings);

/// Fills in the defaults. A default ramp starts in equilibrium, ends at T = 0, and has enough steps
/// to freeze as a smooth ramp would.
void complete_ramps(Settings& settings);

/// Fills in the defaults of version 1.0: 25 steps of 30 relaxation times, down to half the starting
/// temperature.
void complete_former_ramps(Settings& settings);

}  // namespace eastsim
