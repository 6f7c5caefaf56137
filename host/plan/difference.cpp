#include "plan/difference.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "engines/registry.hpp"
#include "plan/fingerprints.hpp"

namespace eastsim {
namespace {

/// The settings with the sweep, and what goes with each of its values, cut down to `values`.
Settings restricted(Settings settings, const Experiment& experiment,
                    const std::vector<double>& values) {
  if (experiment.sweep.empty()) return settings;
  const std::vector<double> all = settings.numbers.at(experiment.sweep);
  for (const Parameter& parameter : experiment.parameters) {
    if (parameter.name != experiment.sweep &&
        !(parameter.per_point && has(settings, parameter.name)))
      continue;
    std::vector<double>& list = settings.numbers.at(parameter.name);
    std::vector<double> kept;
    kept.reserve(values.size());
    for (const double value : values)
      kept.push_back(
          list.at(static_cast<std::size_t>(std::ranges::find(all, value) - all.begin())));
    list = kept;
  }
  return settings;
}

}  // namespace

std::optional<Difference> difference(const Plan& first, const Plan& second) {
  if (first.experiment != second.experiment) {
    return Difference{"the command", first.experiment, second.experiment};
  }
  if (!may_share_folder(first.engine, second.engine))
    return Difference{"--engine", first.engine, second.engine};
  for (const auto& [point, method] : first.methods) {
    const auto other = second.methods.find(point);
    if (other == second.methods.end()) continue;
    if (method.engine != other->second.engine) {
      return Difference{"--engine", method.engine, other->second.engine};
    }
    for (const auto& [flag, value] : method.options) {
      if (value == other->second.option(flag)) continue;
      return Difference{"--" + flag, std::to_string(value),
                        std::to_string(other->second.option(flag))};
    }
    if (method.version != other->second.version) {
      return Difference{"the engine version", std::to_string(method.version),
                        std::to_string(other->second.version)};
    }
  }
  const Experiment& experiment = experiment_named(first.experiment);
  std::vector<double> shared = sweep_of(first);
  const std::vector<double> others = sweep_of(second);
  std::erase_if(shared, [&](double value) { return std::ranges::count(others, value) == 0; });
  const Settings mine = restricted(first.settings, experiment, shared);
  const Settings theirs = restricted(second.settings, experiment, shared);
  for (const Parameter& parameter : experiment.parameters) {
    Difference texts{"--" + parameter.name, setting_text(mine, parameter),
                     setting_text(theirs, parameter)};
    if (texts.first != texts.second) return texts;
  }
  return std::nullopt;
}

}  // namespace eastsim
