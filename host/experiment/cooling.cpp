// Cooling in equal steps of temperature, and reheating: heat capacity and fictive temperature.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "experiment/stages.hpp"
#include "report/panels.hpp"
#include "theory/scales.hpp"

namespace eastsim {
namespace {

using stats::Estimate;

/// By default, a step lasts for so many relaxation times at the starting temperature.
constexpr double kRelaxationsAtStart = 30;
constexpr double kRelaxationsForEquilibrium = 5;

double eps_at(double temperature) { return rounded(std::exp(-1 / temperature), 12); }

double default_end(double from) { return std::max(from / 2, kLowestTemperature); }

/// `to` is zero if it follows from the start.
double default_start(const Chains& chains, double rate, double steps, double to) {
  double low = 1.01 * std::max(to, kLowestTemperature);
  double high = kHighestTemperature;
  for (int halving = 0; halving < 40; ++halving) {
    const double from = std::sqrt(low * high);
    const double step = (from - (to > 0 ? to : default_end(from))) / steps / rate;
    (step < kRelaxationsAtStart * chains.rough_tau(eps_at(from)) ? low : high) = from;
  }
  return high;
}

void complete_cooling(Settings& settings) {
  complete_lattice(settings);
  const Chains chains(settings);
  const double steps = number(settings, "steps");
  const bool has_end = has(settings, "to-temperature");
  if (has_end) complete_for_each(settings, "rates", "to-temperature", {});
  complete_for_each(settings, "rates", "from-temperature", [&](double rate, std::size_t i) {
    return default_start(chains, rate, steps, has_end ? settings.numbers["to-temperature"][i] : 0);
  });
  const std::vector<double> from = settings.numbers["from-temperature"];
  complete_for_each(settings, "rates", "to-temperature",
                    [&](double, std::size_t i) { return default_end(from[i]); });
  for (std::size_t i = 0; i < from.size(); ++i) {
    const double to = settings.numbers["to-temperature"][i];
    if (to >= from[i]) {
      throw BadInput(fmt::format(
          "--to-temperature must be below --from-temperature, which is {}; got {}", from[i], to));
    }
    const double time = (from[i] - to) / settings.numbers["rates"][i];
    if (time / steps < kEarliestTime ||
        time * (has(settings, "reheat") ? 2 : 1) > latest_accepted_time()) {
      throw BadInput(fmt::format(
          "--rates {} gives steps of {:.3g}, but a step takes at least 1e-6, and all at most {}",
          settings.numbers["rates"][i], time / steps, latest_time_text()));
    }
  }
}

class Cooling final : public Study {
 public:
  explicit Cooling(const Settings& settings)
      : chains_(settings),
        rates_(settings.numbers.at("rates")),
        from_(settings.numbers.at("from-temperature")),
        to_(settings.numbers.at("to-temperature")),
        steps_(count(settings, "steps")),
        reheats_(has(settings, "reheat")) {}

  [[nodiscard]] std::vector<Point> points(std::size_t place) const override {
    std::vector<StagePlan> stages;
    for (std::uint32_t sample = 1; sample <= steps_ * (reheats_ ? 2 : 1); ++sample) {
      stages.push_back({eps_at(temperature_at(place, sample)), {step_time(place)}});
    }
    Point point = staged_ring(chains_, eps_at(from_[place]), stages);
    point.name = "rate=" + number_text(rates_[place]);
    point.value = rates_[place];
    return {point};
  }

  [[nodiscard]] std::vector<std::string> advice(std::size_t place) const override {
    if (step_time(place) >=
        kRelaxationsForEquilibrium * chains_.rough_tau(eps_at(temperature_at(place, 1))))
      return {};
    return {
        "the first step is already out of equilibrium, so the results depend on where cooling "
        "starts; take a higher --from-temperature"};
  }

  [[nodiscard]] Table analyse(std::size_t place, std::span<const Point> points, const Reader& read,
                              Output& out) const override;
  [[nodiscard]] Analysis conclude(const Table& summary) const override { return {{summary}, {}}; }

 private:
  /// Sample 0 is the start, and each later one ends a step.
  [[nodiscard]] std::uint32_t step_at(std::uint32_t sample) const {
    return std::min(sample, 2 * steps_ - sample);
  }
  [[nodiscard]] double temperature_at(std::size_t place, std::uint32_t sample) const {
    return rounded(std::lerp(from_[place], to_[place], 1.0 * step_at(sample) / steps_), 12);
  }
  [[nodiscard]] double step_time(std::size_t place) const {
    return rounded((from_[place] - to_[place]) / steps_ / rates_[place], 12);
  }

  Chains chains_;
  std::vector<double> rates_, from_, to_;
  std::uint32_t steps_;
  bool reheats_;
};

/// A density of one half is an infinite temperature, near which an error bar means nothing.
Estimate fictive_temperature(const Estimate& density) {
  const double n = density.value;
  if (!(n > 0 && n < 0.5) || 0.5 - n < 4 * density.error) return {};
  const double temperature = theory::temperature(n / (1 - n));
  return {temperature, temperature * temperature * density.error / (n * (1 - n))};
}

Table Cooling::analyse(std::size_t place, std::span<const Point> points, const Reader& read,
                       Output& out) const {
  Rows& table = out.open(
      "cooling", {"rate", "leg", "step", "t", "T", "eps", "density", "density_err", "density_eq",
                  "heat_capacity", "heat_capacity_err", "T_fictive", "T_fictive_err"});
  Table summary{"summary",
                {"rate", "T_from", "T_to", "density", "density_err", "T_fictive", "T_fictive_err",
                 "replicas"}};
  const Setup& setup = points.front().setup;
  const core::ChainJob job = setup.chain();
  const stats::Jackknife sums = sum_tallies(points.front(), read);
  if (sums.replicas() == 0) return summary;
  for (std::uint32_t sample = 1; sample < job.schedule.samples; ++sample) {
    const double temperature = temperature_at(place, sample);
    const double eps = setup.stages[sample - 1].eps;
    const std::size_t up = job.count(core::Count::up, sample);
    const Estimate density = sums.mean(up, 1.0 / job.sites());
    const double change = (temperature - temperature_at(place, sample - 1)) * job.sites();
    const Estimate capacity =
        sums.estimate([&](const stats::Sums& s) { return (s.mean(up) - s.mean(up - 1)) / change; });
    const Estimate fictive = fictive_temperature(density);
    if (std::isnan(fictive.value)) {
      out.warn(
          "T_fictive is empty where the density cannot be told from 0 or 1/2; take more --replicas "
          "or --sites");
    }
    table.add(row_of(rates_[place], sample <= steps_ ? "cool" : "heat", step_at(sample),
                     setup.schedule[sample], temperature, eps, density, theory::up_density(eps),
                     capacity, fictive));
    if (sample == steps_)
      summary.rows.push_back(
          row_of(rates_[place], from_[place], to_[place], density, fictive, sums.replicas()));
  }
  out.warn(chains_.size_advice(summary.number(0, "density")));
  return summary;
}

plot::Figures cooling_figures(const std::vector<Table>& tables) {
  using namespace plot;
  const Table& table = table_named(tables, "cooling");
  if (table.rows.empty()) return {};
  const Axis temperature{"temperature {/:Italic T}", true};
  const auto range = std::ranges::minmax(table.numbers("T"));
  const auto panel_of = [&](const char* column, const Axis& axis,
                            double (*in_equilibrium)(double)) {
    Panel panel{temperature, axis};
    for (Group group : sweep_groups(panel, table, "rate", "rate")) {
      const Table legs = group.table;
      group.table = legs.where("leg", "cool");
      panel.curves.insert(panel.curves.end(), {group.curve("T", column, Mark::band),
                                               group.titled("T", column, Mark::line)});
      group.table = legs.where("leg", "heat");
      panel.curves.insert(panel.curves.end(), {group.curve("T", column, Mark::band),
                                               group.curve("T", column, Mark::dashes)});
    }
    Curve& line = panel.curves.emplace_back(Curve{{}, Mark::dots, "#000000", "equilibrium"});
    for (int i = 0; i <= 100; ++i) {
      const double at = range.min * std::pow(range.max / range.min, i / 100.0);
      line.data.push_back({at, in_equilibrium(at)});
    }
    if (!table.where("leg", "heat").rows.empty()) panel.explain(Mark::dashes, "reheating");
    return panel;
  };
  const auto capacity = [](double at) {
    const double c = theory::up_density(std::exp(-1 / at));
    return c * (1 - c) / (at * at);
  };
  Panel fictive{{"cooling rate", true}, {"fictive temperature at the end", true}, {}, "top left"};
  const Table& summary = table_named(tables, "summary");
  fictive.curves = {
      {data_of(summary, "rate", "T_fictive"), Mark::points, colour(0, 2), "fictive"},
      {data_of(summary, "rate", "T_to"), Mark::dashes, "#555555", "of the last step"}};
  return {{"cooling",
           {panel_of("density", {"density of up-spins", true},
                     [](double at) { return theory::up_density(std::exp(-1 / at)); })}},
          {"heat_capacity", {panel_of("heat_capacity", {"heat capacity"}, capacity)}},
          {"fictive", {fictive}}};
}

}  // namespace

Experiment cooling_experiment() {
  const auto temperature = [](std::string name, const std::string& help) {
    return Parameter{.name = std::move(name),
                     .kind = Kind::numbers,
                     .help = help + "; one value, or one for each rate",
                     .low = kLowestTemperature,
                     .high = kHighestTemperature,
                     .per_point = true};
  };
  const Parameters own{
      {.name = "rates",
       .kind = Kind::numbers,
       .help = "Cooling rates, in temperature per unit time",
       .low = 1e-27,
       .high = 1e6,
       .required = true},
      temperature("from-temperature", "The start, by default where a step lasts 30 tau"),
      temperature("to-temperature", "The end, by default half the start"),
      {"steps", Kind::count, "Steps of temperature", 1, kMostStages, 25},
      {"reheat", Kind::toggle, "Then go back up at the same rate"},

      save_spins_parameter()};
  return {"cooling",        "Rings cooled at a steady rate: heat capacity and fictive temperature",
          "rates",          own + lattice_parameters() + ensemble_parameters(64),
          complete_cooling, parse_as<Cooling>,
          cooling_figures};
}

}  // namespace eastsim
