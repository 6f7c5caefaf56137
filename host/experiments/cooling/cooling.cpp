// Cooling in equal steps of temperature, and reheating: heat capacity and fictive temperature.
#include <algorithm>
#include <cmath>
#include <numbers>

#include "analysis/blocked.hpp"
#include "analysis/spin_counts.hpp"
#include "analysis/sums.hpp"
#include "engines/registry.hpp"
#include "experiments/cooling/figures.hpp"
#include "experiments/cooling/ramp.hpp"
#include "experiments/spin_flags.hpp"
#include "experiments/spin_sweep.hpp"
#include "model/rule_flags.hpp"
#include "model/scales.hpp"
#include "plan/experiment.hpp"

namespace eastsim {
namespace {

using stats::Estimate;

/// An end is frozen if further cooling would move T_fictive by less than this share, or its error.
constexpr double kFrozenWithin = 0.01;

std::vector<StagePlan> stages_of(const Ramp& ramp, std::uint32_t legs, const SpinModel& model) {
  std::vector<StagePlan> stages;
  for (std::uint32_t sample = 1; sample <= ramp.steps * legs; ++sample)
    stages.push_back({ramp.eps_at(sample), {ramp.duration(sample, model)}});
  return stages;
}

void complete_cooling(Settings& settings) {
  const bool has_size = has(settings, "sites");
  complete_lattice(settings);
  complete_for_each(settings, "rates", "sites", {});
  geometry_of(settings).check_side(std::ranges::max(settings.numbers["sites"]),
                                   traits_of(settings).limits.most_sites);
  complete_ramps(settings);
  if (has_size) return;
  const SpinModel model = SpinSweep(settings).model();
  const std::vector<Ramp> ramps = ramps_of(settings);
  grow_default_sites(settings, [&](std::size_t sweep_index) {
    const Ramp& ramp = ramps[sweep_index];
    return least_density(model, ramp.eps_at(0), stages_of(ramp, 1, model));
  });
}

void complete_former_cooling(Settings& settings) {
  complete_lattice(settings);
  complete_former_ramps(settings);
}

class Cooling final : public Study {
 public:
  explicit Cooling(const Settings& settings)
      : sweep_(settings), ramps_(ramps_of(settings)), legs_(has(settings, "reheat") ? 2 : 1) {}

  [[nodiscard]] std::vector<Point> points(std::size_t sweep_index) const override {
    const Ramp& ramp = ramps_[sweep_index];
    const SpinModel& model = sweep_.model(sweep_index);
    Point point = staged_ring(sweep_, model, ramp.eps_at(0), stages_of(ramp, legs_, model));
    point.name = "rate=" + number_text(ramp.rate);
    point.value = ramp.rate;
    return {point};
  }

  [[nodiscard]] std::vector<std::string> advice(std::size_t sweep_index) const override {
    return ramps_[sweep_index].advice(sweep_.model(sweep_index));
  }

  [[nodiscard]] Table analyse(std::size_t sweep_index, std::span<const Point> points,
                              const Reader& read, Output& out) const override;
  [[nodiscard]] Analysis conclude(const Table& summary) const override {
    return {{with_blocked_columns(summary)}, {}};
  }

 private:
  SpinSweep sweep_;
  std::vector<Ramp> ramps_;
  std::uint32_t legs_;
};

double temperature_per_density(double temperature, double density) {
  return temperature * temperature / (density * (1 - density));
}

/// A density of 0 or 1/2 is a temperature of 0 or infinity, near which an error bar means nothing.
Estimate fictive_temperature(const Estimate& density) {
  const double n = density.value;
  if (!(n > 0 && n < 0.5) || 0.5 - n < 4 * density.error || n < 2 * density.error) return {};
  const double temperature = temperature_of(n / (1 - n));
  return {temperature, temperature_per_density(temperature, n) * density.error};
}

/// The change of the density from one sample to a later one, divided by `unit`.
Estimate density_change(const Point& point, const stats::Jackknife& sums, std::uint32_t first,
                        std::uint32_t last, double unit) {
  const core::SpinJob job = point.setup.spin_job();
  const Estimate change = sums.estimate([&](const stats::Sums& s) {
    return (s.mean(job.count(core::Count::up, last)) - s.mean(job.count(core::Count::up, first))) /
           (unit * job.sites());
  });
  const double one_flip = 1 / (std::abs(unit) * sites_in_all(point, sums));
  return stats::widened(change, stats::unseen_error({HUGE_VAL, change.error}, one_flip));
}

/// A bound on how much further the density would fall. The excess density dies away at least as
/// fast as eps does, or else at the rate of a down-flip, so the fall in the last step bounds the
/// rest.
double fall_to_come(const Ramp& ramp, const Point& point, const stats::Jackknife& sums) {
  const std::vector<double>& times = point.setup.schedule;
  const double eps = ramp.eps_at(ramp.steps);
  const auto decay_since = [&](std::uint32_t sample) {
    return std::fmin(ramp.eps_at(sample) / eps, std::exp(times[ramp.steps] - times[sample]));
  };
  std::uint32_t earlier = ramp.steps - 1;
  while (earlier > 0 && decay_since(earlier) < std::numbers::e) --earlier;
  const Estimate fall = density_change(point, sums, earlier, ramp.steps, 1);
  return (std::abs(fall.value) + std::fmax(fall.error, 0)) / (decay_since(earlier) - 1);
}

/// The fictive temperature at the coldest step, if that is frozen.
Estimate frozen_temperature(const Ramp& ramp, const Point& point, const stats::Jackknife& sums,
                            const Estimate& density, Output& out) {
  const Estimate fictive = fictive_temperature(density);
  const double softness = point.setup.spin_job().rule.unaided_rate();
  const auto never_freezes = [&] {
    out.warn(
        "T_fictive is empty in summary.csv: with this --softness the spins never freeze, even at "
        "T = 0; cooling.csv has the value at each step");
    return Estimate{};
  };
  if (std::isnan(fictive.value))
    return softness * ramp.from > ramp.rate ? never_freezes() : Estimate{};
  const double allowed = std::fmax(kFrozenWithin * fictive.value, fictive.error) /
                         temperature_per_density(fictive.value, density.value);
  // Softness removes up-spins at any temperature. This asks how many it would remove in the time
  // that the ramp took to freeze.
  if (density.value * softness * fictive.value / ramp.rate >= allowed) return never_freezes();
  if (fall_to_come(ramp, point, sums) < allowed) return fictive;
  if (ramp.to == 0) return never_freezes();
  out.warn(
      "T_fictive is empty in summary.csv: the spins have not frozen by the last step; take a lower "
      "--to-temperature, such as 0");
  return {};
}

Table Cooling::analyse(std::size_t sweep_index, std::span<const Point> points, const Reader& read,
                       Output& out) const {
  Rows& table =
      out.open("cooling", {"rate", "leg", "step", "t", "T", "eps", "density", "density_err",
                           "density_eq", "heat_capacity", "heat_capacity_err", "T_fictive",
                           "T_fictive_err", "T_mid", "remembers_start"});
  Table summary{"summary",
                {"rate", "T_from", "T_to", "density", "density_err", "T_fictive", "T_fictive_err",
                 "replicas"}};
  const Ramp& ramp = ramps_[sweep_index];
  const Point& point = points.front();
  const stats::Jackknife sums = sum_tallies(point, read);
  if (sums.replicas() == 0) return with_blocked(summary, point, sums);
  const bool has_time_scale = sweep_.model(sweep_index).has_time_scale();
  const std::uint32_t remembering =
      ramp.samples_that_remember(sweep_.model(sweep_index), ramp.steps * legs_);
  for (std::uint32_t sample = 1; sample < point.setup.samples(); ++sample) {
    const double before = ramp.temperature_at(sample - 1);
    const double temperature = ramp.temperature_at(sample);
    const double eps = ramp.eps_at(sample);
    const Estimate density = density_at(point, sums, sample).estimate;
    const Estimate fictive = fictive_temperature(density);
    if (std::isnan(fictive.value)) {
      out.warn(
          "T_fictive is empty where the density cannot be told from 0 or 1/2; take more --replicas "
          "or --sites");
    }
    table.add(
        {{"rate", ramp.rate},
         {"leg", sample <= ramp.steps ? "cool" : "heat"},
         {"step", ramp.step_at(sample)},
         {"t", point.setup.schedule[sample]},
         {"T", temperature},
         {"eps", eps},
         {"density", density},
         {"density_eq", up_density(eps)},
         {"heat_capacity", density_change(point, sums, sample - 1, sample, temperature - before)},
         {"T_fictive", fictive},
         {"T_mid", (before + temperature) / 2},
         {"remembers_start", !has_time_scale         ? kNone
                             : sample <= remembering ? 1.0
                                                     : 0.0}});
  }
  const Estimate density = density_at(point, sums, ramp.steps).estimate;
  add_row(summary, {{"rate", ramp.rate},
                    {"T_from", ramp.from},
                    {"T_to", ramp.to},
                    {"density", density},
                    {"T_fictive", frozen_temperature(ramp, point, sums, density, out)},
                    {"replicas", sums.replicas()}});
  out.warn(size_advice(sweep_.model(sweep_index), density.value));
  if (blocked_share(point, sums).value > kFrozenWithin) {
    out.warn(
        "some sites are blocked from the start, so the results depend on where cooling starts; "
        "summary.csv has their share");
  }
  return with_blocked(summary, point, sums);
}

}  // namespace

Experiment cooling_experiment() {
  const EngineLimits limits = widest_limits("cooling");
  const auto temperature = [](std::string name, const std::string& help, double lowest) {
    return Parameter{.name = std::move(name),
                     .kind = Kind::numbers,
                     .help = help + ". Give one value, or one for each rate",
                     .low = lowest,
                     .high = kHighestTemperature,
                     .per_point = true};
  };
  const Parameters own{{.name = "rates",
                        .kind = Kind::numbers,
                        .help = "How fast the temperature falls, per unit of time",
                        .low = 1e-27,
                        .high = 1e6,
                        .required = true},
                       temperature("from-temperature",
                                   "The temperature at the start, by default one at which the "
                                   "spins still keep up with the cooling",
                                   kLowestTemperature),
                       temperature("to-temperature", "The temperature at the end, by default 0", 0),
                       {.name = "steps",
                        .kind = Kind::counts,
                        .help = "The number of equal steps in temperature, by default 50, or more "
                                "if a smooth ramp needs them. Give one value, or one for each rate",
                        .low = 1,
                        .high = kMostStages,
                        .per_point = true,
                        .was_single = true},
                       {"reheat", Kind::toggle, "After cooling, heat up again at the same rate"},
                       save_spins_parameter()};
  Parameters lattice = growing_lattice_parameters(limits);
  Parameter& sites = lattice.front();
  sites.kind = Kind::counts;
  sites.help += ". Give one value, or one for each rate";
  sites.per_point = sites.was_single = true;
  return {"cooling",
          "Cool at a steady rate, for the heat capacity and the fictive temperature",
          "rates",
          own + lattice + ensemble_parameters(64),
          complete_cooling,
          parse_as<Cooling>,
          plot::cooling_figures,
          {{as_for_lists<complete_cooling>, complete_former_cooling},
           {"sites", "from-temperature", "to-temperature", "steps"}}};
}

}  // namespace eastsim
