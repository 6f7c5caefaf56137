#include "experiments/spin_flags.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/text.hpp"
#include "engines/registry.hpp"
#include "experiments/spin_sweep.hpp"
#include "model/rule_flags.hpp"
#include "model/scales.hpp"

namespace eastsim {
namespace {

/// No default time is later than this, for any model but the East chain, soft or not.
constexpr double kLatestDefaultTime = 1e16;
constexpr double kMostDefaultSites = 1 << 24;

}  // namespace

Parameters lattice_parameters(const EngineLimits& limits, double usual_sites) {
  Parameter sites{"sites", Kind::count,
                  fmt::format("The number of sites of the periodic chain, by default {}. For a "
                              "lattice it is the length of a side, by default {} in two dimensions "
                              "and {} in three. A random graph has the default of a chain",
                              usual_sites, Geometry(2, true).binary_side_within(usual_sites),
                              Geometry(3, true).binary_side_within(usual_sites)),
                  2, limits.most_sites};
  sites.default_follows = {"dimension"};
  return Parameters{sites} + rule_parameters();
}

Parameters growing_lattice_parameters(const EngineLimits& limits, double usual_sites) {
  Parameters all = lattice_parameters(limits, usual_sites);
  Parameter& sites = all.front();
  sites.help +=
      ". For the East rule on a torus or with softness, the default doubles until there are ten "
      "up-spins";
  sites.default_follows = {"dimension", "softness", "right-weight", "threshold", "eps0"};
  return all;
}

Parameters swept_lattice_parameters(const EngineLimits& limits, double usual_sites) {
  Parameters all = growing_lattice_parameters(limits, usual_sites);
  Parameter& sites = all.front();
  sites.kind = Kind::counts;
  sites.help +=
      ". With --engine " +
      names_of_engines([](const Engine& engine) { return engine.traits.measures_open_chain; }) +
      " it is the measured part of a longer chain, by default enough for hundreds of up-spins. "
      "Give one value, or one for each eps";
  sites.per_point = sites.was_single = true;
  return all;
}

Parameter save_spins_parameter() {
  return {"save-spins", Kind::toggle,
          "Keep the spins of every replica at every sample time, for 'eastsim export' and Python"};
}

Parameter time_for_each_eps(std::string name, std::string help, double latest) {
  return {.name = std::move(name),
          .kind = Kind::numbers,
          .help = std::move(help) + ". Give one value, or one for each eps",
          .low = kEarliestTime,
          .high = latest,
          .per_point = true};
}

std::string time_text(double time) {
  std::string text = number_text(time);
  std::erase(text, '+');
  return text;
}

void complete_lattice(Settings& settings, double usual_sites) {
  complete_rule(settings);
  const EngineTraits& traits = traits_of(settings);
  const Geometry geometry = geometry_of(settings);
  // An engine's own default depends on the times, so complete_swept_lattice() fills it in.
  if (traits.defaults.sites != nullptr && geometry.is_chain()) return;
  settings.numbers.try_emplace("sites", 1, geometry.binary_side_within(usual_sites));
  geometry.check_side(number(settings, "sites"), traits.limits.most_sites);
}

void complete_swept_lattice(Settings& settings,
                            const std::function<double(double, std::size_t)>& sites_at) {
  complete_for_each(settings, "eps", "sites", sites_at);
  geometry_of(settings).check_side(std::ranges::max(settings.numbers["sites"]),
                                   traits_of(settings).limits.most_sites);
}

void grow_default_sites(Settings& settings, const std::function<double(std::size_t)>& density_at) {
  if (!traits_of(settings).defaults.grows_in_the_cold || !rule_of(settings).is_east() ||
      SpinSweep(settings).model().is_east_chain())
    return;
  const Geometry geometry = geometry_of(settings);
  std::vector<double> sides = settings.numbers.at("sites");
  for (std::size_t i = 0; i < sides.size(); ++i) {
    const double needed = kFewestUpSpins / density_at(i);
    // Where no lattice of a sensible size would do, a larger one would only be slower.
    if (needed > kMostDefaultSites) continue;
    while (geometry.sites_with_side(sides[i]) < needed) sides[i] *= 2;
  }
  settings.numbers["sites"] = sides;
}

void take_defaults_of_lists(Settings& settings) {
  if (traits_of(settings).defaults.grows_in_the_cold) settings.words["engine"] = "lists";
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
    throw BadInput(
        fmt::format("--{} takes one value, or one for each of the {} values of --{}; got {}", name,
                    swept.size(), sweep, values.size()));
  }
}

void complete_for_each_eps(Settings& settings, const std::string& name,
                           const std::function<double(double, std::size_t)>& fallback) {
  const double latest = dimension_of(settings) == 1 && rule_of(settings).is_east()
                            ? traits_of(settings).defaults.latest_time
                            : kLatestDefaultTime;
  complete_for_each(settings, "eps", name, [&](double eps, std::size_t sweep_index) {
    return std::clamp(fallback(eps, sweep_index), kEarliestTime, latest);
  });
}

}  // namespace eastsim
