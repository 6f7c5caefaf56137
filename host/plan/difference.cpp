#include "plan/difference.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "engines/registry.hpp"
#include "plan/combinations.hpp"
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

/// Compares two combinations, at the values of the sweep that both have. Two that differ in their
/// swept flags have no point in common, and are compared only in what does not follow from those.
std::optional<Difference> difference_in_flags(const Plan& plan, const Settings& first,
                                              const Settings& second) {
  const Experiment& experiment = experiment_named(plan.experiment);
  const bool is_same = swept_values(plan, first) == swept_values(plan, second);
  std::vector<double> shared = sweep_of(plan, first);
  const std::vector<double> others = sweep_of(plan, second);
  std::erase_if(shared,
                [&](double value) { return !is_same || std::ranges::count(others, value) == 0; });
  const Settings mine = restricted(first, experiment, shared);
  const Settings theirs = restricted(second, experiment, shared);
  const auto is_swept = [&](const std::string& flag) {
    return std::ranges::count(plan.swept, flag) != 0;
  };
  for (const Parameter& parameter : experiment.parameters) {
    if (!is_same &&
        (is_swept(parameter.name) || std::ranges::any_of(parameter.default_follows, is_swept)))
      continue;
    Difference texts{"--" + parameter.name, setting_text(mine, parameter),
                     setting_text(theirs, parameter)};
    if (texts.first != texts.second) return texts;
  }
  return std::nullopt;
}

std::string swept_text(const Plan& plan) {
  return plan.swept.empty() ? "not given" : "over " + series_text(plan.swept, "and");
}

}  // namespace

std::optional<Difference> difference(const Plan& first, const Plan& second) {
  if (first.experiment != second.experiment) {
    return Difference{"the command", first.experiment, second.experiment};
  }
  if (first.swept != second.swept)
    return Difference{"--sweep", swept_text(first), swept_text(second)};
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
  for (const Settings& theirs : second.combinations) {
    const Settings* mine = same_combination(first, theirs);
    if (auto differs =
            difference_in_flags(first, mine != nullptr ? *mine : first.settings(), theirs))
      return differs;
  }
  return std::nullopt;
}

}  // namespace eastsim
