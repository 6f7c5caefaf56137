#include "experiments/cooling/ramp.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "base/text.hpp"
#include "experiments/spin_flags.hpp"

namespace eastsim {
namespace {

// The relaxation times that a default ramp leaves before it freezes. With about three, the start
// changes the frozen temperature by 1%. That was measured at rates from 1e-7 to 10, for East and
// Fredrickson-Andersen in one to three dimensions.
constexpr double kRelaxationsByDefault = 20;
constexpr double kFewestRelaxations = 4;

/// A ramp starts in equilibrium, and only gradually falls behind as far as one from a hotter start
/// has. Until then its heat capacity is too low, by about exp(-n^0.55) after n relaxation times.
/// That was measured at rates from 1e-5 to 1e-2, for East in one and two dimensions and for
/// Fredrickson-Andersen in one.
constexpr double kRelaxationsToForget = 10;

/// Any start above this is as good as T = infinity.
constexpr double kHotStart = 100;

/// This many steps are enough for a smooth curve.
constexpr double kFewestDefaultSteps = 50;

/// A last step at eps = 0 lasts this many times SpinModel::time_to_stop().
constexpr double kTimeToStop = 30;
/// A softer rule would go on changing in that time.
constexpr double kSoftestThatStops = 1e-4;

/// A lattice that is blocked at every temperature can only follow with the spins that are not.
double time_to_follow(const SpinModel& model, double eps) {
  return std::isinf(model.rough_tau(1)) ? model.settling_time(eps) : model.rough_tau(eps);
}

/// The temperature from which the given number of relaxation times pass on the way down to `end`.
double temperature_with(double relaxations, const SpinModel& model, double rate, double end = 0) {
  constexpr double kShare = 0.004;
  double temperature = std::max(end, kLowestTemperature);
  while (temperature < kHighestTemperature) {
    const double rise = kShare * temperature;
    const double passed =
        rise / rate / time_to_follow(model, std::exp(-1 / (temperature + rise / 2)));
    if (passed >= relaxations) return temperature + rise * relaxations / passed;
    relaxations -= passed;
    temperature += rise;
  }
  return kHighestTemperature;
}

/// Under a threshold, small clusters go on following the temperature long after the lattice as a
/// whole has stopped. This was measured on North-East, where the two lie furthest apart.
double widest_for_clusters(const SpinModel& model, double rate) {
  return model.rule().is_cooperative() ? std::max(0.05, 0.6 * std::pow(rate, 0.2)) : HUGE_VAL;
}

/// Where a ramp leaves equilibrium.
struct Freezing {
  Freezing(const SpinModel& model, double rate)
      : temperature(temperature_with(1, model, rate)),
        width(temperature_with(std::numbers::e, model, rate) - temperature),
        limit(widest_for_clusters(model, rate)) {}

  /// Steps of at most this width keep the frozen temperature within 1% of a smooth ramp's.
  [[nodiscard]] double widest_step() const {
    return std::min(limit, width > 0 ? std::min(temperature / 5, 3 * width) : temperature);
  }

  double temperature, width, limit;
};

void check_ramp(const Ramp& ramp, double legs) {
  const double time = (ramp.from - ramp.to) / ramp.rate;
  if (time / ramp.steps >= kEarliestTime && time * legs <= kLatestExactTime) return;
  throw BadInput(fmt::format(
      "--rates {} gives steps of {:.3g}, but a step takes at least 1e-6, and all at most {}",
      ramp.rate, time / ramp.steps, time_text(kLatestExactTime)));
}

}  // namespace

double Ramp::temperature_at(std::uint32_t sample) const {
  return rounded(std::lerp(from, to, 1.0 * step_at(sample) / steps), 12);
}

double Ramp::eps_at(std::uint32_t sample) const {
  const double temperature = temperature_at(sample);
  return temperature < kLowestTemperature ? 0 : eps_at_temperature(temperature);
}

double Ramp::duration(std::uint32_t sample, const SpinModel& model) const {
  const double usual = rounded((from - to) / steps / rate, 12);
  const bool stops =
      sample == steps && eps_at(sample) == 0 && model.rule().unaided_rate() < kSoftestThatStops;
  return stops ? std::max(usual, kTimeToStop * model.time_to_stop()) : usual;
}

std::uint32_t Ramp::samples_that_remember(const SpinModel& model, std::uint32_t samples) const {
  if (from >= kHotStart) return 0;
  double relaxations = 0;
  for (std::uint32_t sample = 1; sample <= samples; ++sample) {
    if (eps_at(sample) > 0)
      relaxations += duration(sample, model) / time_to_follow(model, eps_at(sample));
    if (relaxations >= kRelaxationsToForget) return sample - 1;
  }
  return samples;
}

std::vector<std::string> Ramp::advice(const SpinModel& model) const {
  if (!model.has_time_scale()) {
    return {
        "eastsim does not know the time scale of this model, so remembers_start is empty; check "
        "that the results stay the same with a higher --from-temperature and more --steps"};
  }
  std::vector<std::string> warnings;
  if (from < std::min(kHotStart, temperature_with(kFewestRelaxations, model, rate))) {
    warnings.emplace_back(
        "the spins are out of equilibrium from the first steps, so the results depend on where "
        "cooling starts; take a higher --from-temperature");
  }
  const Freezing freezing(model, rate);
  const double needed = std::ceil((from - to) / freezing.widest_step());
  if (to < freezing.temperature && steps < needed) {
    warnings.push_back(fmt::format(
        "the steps are too coarse where the spins freeze, so T_fictive can differ from a smooth "
        "ramp's by more than 1%; take {}a lower --from-temperature",
        needed <= kMostStages ? fmt::format("--steps {} or more, or ", needed) : ""));
  }
  return warnings;
}

std::vector<Ramp> ramps_of(const Settings& settings) {
  std::vector<Ramp> ramps;
  for (const double rate : settings.numbers.at("rates")) {
    const auto own = [&](const char* name) { return settings.numbers.at(name)[ramps.size()]; };
    ramps.push_back({rate, own("from-temperature"), own("to-temperature"),
                     static_cast<std::uint32_t>(own("steps"))});
  }
  return ramps;
}

void complete_ramps(Settings& settings) {
  const SpinSweep sweep(settings);
  complete_for_each(settings, "rates", "to-temperature", [](double, std::size_t) { return 0; });
  const std::vector<double> to = settings.numbers["to-temperature"];
  complete_for_each(settings, "rates", "from-temperature", [&](double rate, std::size_t i) {
    const SpinModel& model = sweep.model(i);
    require_time_scale(model, "--from-temperature");
    const double wanted = temperature_with(kRelaxationsByDefault, model, rate, to[i]);
    const double least = std::max(1.05 * to[i], to[i] + 2 * kMostStages * kEarliestTime * rate);
    const double hottest =
        std::clamp(kMostStages / 2 * widest_for_clusters(model, rate), kHotStart, 10 * kHotStart);
    return std::min(std::max(std::min(wanted, hottest), least), kHighestTemperature);
  });
  const std::vector<double> from = settings.numbers["from-temperature"];
  for (std::size_t i = 0; i < from.size(); ++i) {
    if (to[i] < from[i]) continue;
    throw BadInput(fmt::format(
        "--to-temperature must be below --from-temperature, which is {}; got {}", from[i], to[i]));
  }
  complete_for_each(settings, "rates", "steps", [&](double rate, std::size_t i) {
    const double range = from[i] - to[i];
    const double wanted =
        sweep.model(i).has_time_scale()
            ? std::ceil(rounded(2 * range / Freezing(sweep.model(i), rate).widest_step(), 3))
            : 0;
    const double fitting = std::max(1.0, std::floor(range / rate / kEarliestTime));
    return std::min(std::clamp(wanted, kFewestDefaultSteps, kMostStages), fitting);
  });
  for (const Ramp& ramp : ramps_of(settings)) check_ramp(ramp, has(settings, "reheat") ? 2 : 1);
}

void complete_former_ramps(Settings& settings) {
  const SpinModel model = SpinSweep(settings).model();
  const double steps = settings.numbers.try_emplace("steps", 1, 25).first->second[0];
  const auto half = [](double from) { return std::max(from / 2, kLowestTemperature); };
  const bool has_end = has(settings, "to-temperature");
  if (has_end) complete_for_each(settings, "rates", "to-temperature", {});
  complete_for_each(settings, "rates", "from-temperature", [&](double rate, std::size_t i) {
    const double to = has_end ? settings.numbers["to-temperature"][i] : 0;
    double low = 1.01 * std::max(to, kLowestTemperature);
    double high = kHighestTemperature;
    for (int halving = 0; halving < 40; ++halving) {
      const double from = std::sqrt(low * high);
      const double step = (from - (has_end ? to : half(from))) / steps / rate;
      (step < 30 * model.rough_tau(eps_at_temperature(from)) ? low : high) = from;
    }
    return high;
  });
  const std::vector<double> from = settings.numbers["from-temperature"];
  complete_for_each(settings, "rates", "to-temperature",
                    [&](double, std::size_t i) { return half(from[i]); });
}

}  // namespace eastsim
