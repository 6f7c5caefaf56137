#include "experiments/spin_sweep.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "analysis/library_scatter.hpp"
#include "base/text.hpp"
#include "model/rule_flags.hpp"
#include "model/scales.hpp"
#include "model/threshold_time_scales.hpp"

namespace eastsim {
namespace {

/// Above this, folding saves fewer events than its coin tosses waste.
constexpr double kGreatestFoldedEps = 0.5;

constexpr double kFewestUpSpins = 10;

/// Under any rule but that of the East chain.
constexpr double kLatestDefaultTime = 1e16;

}  // namespace

Parameters sweep_parameters(bool or_zero) {
  Parameter eps = eps_parameter(or_zero);
  eps.required = false;
  return {eps,
          {.name = "temperature",
           .kind = Kind::numbers,
           .help = "Temperatures instead, with eps = exp(-1/T)",
           .low = kLowestTemperature,
           .high = kHighestTemperature,
           .or_zero = or_zero,
           .excludes = {"eps"}}};
}

Parameters lattice_parameters(double usual_sites) {
  return Parameters{
             {"sites", Kind::count,
              fmt::format("Sites of the ring, by default {}; or the side of a torus", usual_sites),
              2, kLargestRing}} +
         rule_parameters();
}

void complete_lattice(Settings& settings, double usual_sites) {
  complete_rule(settings);
  // That of a stretch of a long chain has to wait for the times.
  if (has_libraries(settings) && dimension_of(settings) == 1) return;
  settings.numbers.try_emplace(
      "sites", 1, std::exp2(std::floor(std::log2(usual_sites) / dimension_of(settings) + 1e-9)));
  lattice_of(settings, kLargestRing);
}

Parameters swept_lattice_parameters(double usual_sites) {
  Parameters all = lattice_parameters(usual_sites);
  Parameter& sites = all.front();
  sites.kind = Kind::counts;
  sites.help +=
      "; or what replay measures of a long chain, by default 500 up-spins' worth; one value, or "
      "one for each eps";
  sites.per_point = sites.was_single = true;
  return all;
}

void complete_swept_lattice(Settings& settings,
                            const std::function<double(double, std::size_t)>& stretch) {
  complete_for_each(settings, "eps", "sites", stretch);
  Settings largest = settings;
  largest.numbers["sites"] = {std::ranges::max(settings.numbers["sites"])};
  lattice_of(largest, kLargestRing);
}

Parameter save_spins_parameter() {
  return {"save-spins", Kind::toggle, "Keep every configuration that is sampled, for export"};
}

Parameter time_for_each_eps(std::string name, std::string help, double latest) {
  return {.name = std::move(name),
          .kind = Kind::numbers,
          .help = std::move(help) + "; one value, or one for each eps",
          .low = kEarliestTime,
          .high = latest,
          .per_point = true};
}

Parameters sample_time_parameters() {
  return {{.name = "times",
           .kind = Kind::numbers,
           .help = "Sample times, instead of a logarithmic grid",
           .low = kEarliestTime,
           .high = latest_accepted_time(),
           .or_zero = true,
           .excludes = {"t-max", "t-min", "per-decade"}},
          time_for_each_eps("t-max", "The end of the grid, by default a time that suits eps"),
          time_for_each_eps("t-min", "The start of the grid, by default 0.1, or 0.01 on a torus"),
          {"per-decade", Kind::count, "Grid points to a decade, by default 8", 1, 1000}};
}

std::string time_text(double time) {
  std::string text = number_text(time);
  std::erase(text, '+');
  return text;
}

void temperatures_to_eps(Settings& settings, const std::string& temperatures,
                         const std::string& eps) {
  if (auto given = settings.numbers.extract(temperatures)) {
    for (const double temperature : given.mapped())
      settings.numbers[eps].push_back(eps_at_temperature(temperature));
  }
}

void complete_sweep(Settings& settings) {
  temperatures_to_eps(settings, "temperature", "eps");
  if (!has(settings, "eps")) {
    throw BadInput("--eps or --temperature is needed, such as --eps 0.3,0.1");
  }
}

void complete_for_each(Settings& settings, const std::string& sweep, const std::string& name,
                       const std::function<double(double, std::size_t)>& fallback) {
  const std::vector<double> swept = settings.numbers.at(sweep);
  std::vector<double>& values = settings.numbers[name];
  if (values.empty()) {
    for (const double value : swept) values.push_back(rounded(fallback(value, values.size()), 3));
  }
  if (values.size() == 1) values.assign(swept.size(), double{values[0]});
  if (values.size() != swept.size()) {
    throw BadInput(fmt::format("--{} takes one value, or one for each of the {} {}; got {}", name,
                               swept.size(), sweep, values.size()));
  }
}

void complete_for_each_eps(Settings& settings, const std::string& name,
                           const std::function<double(double, std::size_t)>& fallback) {
  const double latest = Chains(settings).is_east_chain()
                            ? time_defaults(settings.words.at("engine")).latest
                            : kLatestDefaultTime;
  complete_for_each(settings, "eps", name, [&](double eps, std::size_t sweep_index) {
    return std::clamp(fallback(eps, sweep_index), kEarliestTime, latest);
  });
}

void complete_sample_times(Settings& settings) {
  if (has(settings, "times")) {
    sort_and_deduplicate(settings.numbers["times"]);
    return;
  }
  settings.numbers.try_emplace("per-decade", 1, 8);
  // More neighbours make the first flips come sooner.
  const bool on_torus = has(settings, "dimension") && number(settings, "dimension") > 1;
  complete_for_each_eps(settings, "t-min",
                        [&](double, std::size_t) { return on_torus ? 0.01 : 0.1; });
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

Chains::Chains(const Settings& settings)
    : sweep(numbers_or_none(settings, "eps")),
      sides(numbers_or_none(settings, "sites")),
      libraries(has_libraries(settings)),
      lattice(has(settings, "sites") ? lattice_of(settings, kLargestRing)
                                     : core::Lattice{0, false}),
      sites(lattice.sites),
      rule(rule_of(settings)),
      fold(!has(settings, "no-fold")),
      saves_spins(has(settings, "save-spins")) {
  if (libraries) lattice.periodic = false;
}

Chains Chains::at(std::size_t sweep_index) const {
  Chains one = *this;
  one.lattice.side = static_cast<std::uint32_t>(sides.at(sweep_index));
  one.sites = one.lattice.sites =
      static_cast<std::uint32_t>(std::lround(std::pow(sides[sweep_index], lattice.dimension)));
  return one;
}

bool Chains::is_long(double density) const {
  return libraries || sites * density >= kFewestUpSpins;
}

std::vector<std::string> Chains::size_advice(double density) const {
  if (is_long(density)) return {};
  return {
      fmt::format("a ring has fewer than {} up-spins, so the results are those of a short ring and "
                  "not of a long chain; take a larger --sites",
                  kFewestUpSpins)};
}

std::vector<std::string> operator+(std::vector<std::string> first,
                                   const std::vector<std::string>& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

Point Chains::ring(double eps, std::vector<double> times) const {
  Point result = point(eps, lattice, std::move(times));
  measure<core::SiteCounts>(result).samples = static_cast<std::uint32_t>(result.setup.samples());
  measure<core::BlockedSites>(result).starts = rule.is_cooperative() ? 1 : 0;
  if (saves_spins)
    measure<core::SavedSpins>(result).samples = measure<core::SiteCounts>(result).samples;
  return result;
}

Point Chains::point(double eps, core::Lattice shape, std::vector<double> times) const {
  sort_and_deduplicate(times);
  core::SpinJob job{};
  job.rates = rates_at(eps);
  job.lattice = shape;
  job.rule = rule;
  job.schedule.samples = static_cast<std::uint32_t>(times.size());
  job.measurements.get<core::LibraryFacts>().libraries = libraries ? 1 : 0;
  job.segment_sites = core::kLongestSegment;
  return {"eps=" + number_text(eps), eps, {.job = job, .schedule = std::move(times), .eps = eps}};
}

bool Chains::is_east_chain() const {
  core::SpinJob job{};
  job.rule = rule;
  job.lattice = lattice;
  return job.is_east_chain();
}

core::Rates Chains::rates_at(double eps) const {
  return core::make_rates(eps, fold && is_east_chain() && eps <= kGreatestFoldedEps);
}

double Chains::rough_tau(double eps) const {
  if (rule.is_cooperative()) {
    return 1 / (1 / cooperative_relaxation_time(eps, rule, lattice) +
                rule.softness * std::min(eps, 1.0));
  }
  return is_east_chain() ? rough_relaxation_time(eps)
                         : rough_relaxation_time(eps, rule, lattice.dimension);
}

double Chains::settling_time(double eps) const {
  const double tau = rough_tau(eps);
  return rule.is_cooperative() && std::isinf(tau) ? time_between_blocks(eps, rule) : tau;
}

double Chains::time_to_stop() const {
  return rule.is_cooperative() ? 1 / std::min(1.0, slowest_mobility(rule, lattice.dimension)) : 1;
}

double Chains::rough_density(double eps, double start, double span) const {
  if (rule.is_cooperative()) {
    // Independent spins at this density have about as many that can flip as an ageing lattice has.
    const double ageing = std::min(start, 0.3 / (1 + 0.1 * std::log1p(eps * span)));
    return std::max(up_density(eps), span < rough_tau(eps) ? ageing : 0);
  }
  // Up-spins that can hop merge as in diffusion-limited coalescence.
  const double hops = span * eps * rule.right_weight;
  const double merged = lattice.dimension == 1 ? 1 / std::sqrt(1 + hops) : 1 / (1 + hops);
  const double coarsened = std::fmin(std::min({start, merged, 1 / (1 + rule.softness * span)}),
                                     0.65 * std::exp2(-log_time(eps, span) * lattice.dimension));
  return std::max({up_density(eps), coarsened, 1.0 / sites});
}

Workload Chains::work_of(double eps, double up_spins, double span, double samples) const {
  const double rate = 2 * up_density(eps) / (rates_at(eps).foldable != 0 ? 0.7 + 0.34 / eps : 1);
  const double soft_events = rule.softness * (sites * eps + up_spins);
  const std::uint32_t d = lattice.dimension;
  // Under a threshold, about one attempt in three finds a site that is no longer allowed.
  const double hard_events = rule.is_cooperative()
                                 ? 1.5 * sites *
                                       allowed_share(std::min(1.0, up_spins / sites), rule, d) *
                                       rate * rule.from_neighbours(d, d)
                                 : up_spins * rate * rule.summed(d, d);
  const double events = span * (hard_events + soft_events);
  return {events, up_spins * span, std::min(events, 2.0 * sites), samples, span};
}

void Chains::expect_work(Point& point, double up_spins, double span) const {
  Workload& work = point.setup.workload =
      work_of(point.value, up_spins, span, static_cast<double>(point.setup.samples()));
  work.first_flips = std::min(work.events, 2.0 * point.setup.spin_job().sites());
  work.horizon = point.setup.end();
}

std::uint32_t sample_at(const Point& point, double time) {
  const auto first = point.setup.schedule.begin();
  const auto samples = static_cast<std::ptrdiff_t>(point.setup.samples());
  return static_cast<std::uint32_t>(std::lower_bound(first, first + samples, time) - first);
}

Chains chains_for(const Settings& settings, double eps) {
  const Chains all(settings);
  const auto sweep_index =
      static_cast<std::size_t>(std::ranges::find(all.sweep, eps) - all.sweep.begin());
  return all.sides.size() == all.sweep.size() ? all.at(sweep_index) : all;
}

double nominal_relaxation_time(const Settings& settings, double eps) {
  if (const Chains chains = chains_for(settings, eps); !chains.is_east_chain())
    return chains.settling_time(eps);
  using Fit = TimeDefaults::Fit;
  const Fit fit = time_defaults(settings.words.at("engine")).tau;
  if (fit == Fit::deep) return deep_relaxation_time(eps);
  return fit == Fit::warm ? warm_relaxation_time(eps) : rough_relaxation_time(eps);
}

}  // namespace eastsim
