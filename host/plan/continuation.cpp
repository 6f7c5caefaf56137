#include "plan/continuation.hpp"

#include <algorithm>

#include "engines/registry.hpp"
#include "plan/difference.hpp"

namespace eastsim {
namespace {

Plan with_stored_methods(const Plan& stored, Request request, bool gpu_only) {
  Plan plan = make_plan(request, gpu_only);
  if (plan.experiment != stored.experiment) return plan;
  // An engine that is not exact runs only when it is named.
  if (!may_share_folder(plan.engine, stored.engine)) return plan;
  const bool names_engine = plan.engine != "auto";
  const EngineOptions named = plan.options;
  if (!names_engine && named.empty()) request.settings.words["engine"] = stored.engine;
  for (const auto& [flag, value] : stored.options) {
    if (!names_engine || engine_named(plan.engine).has_option(flag))
      request.settings.numbers.try_emplace(flag, 1, value);
  }
  plan = make_plan(request, gpu_only);
  for (auto& [point, method] : plan.methods) {
    const auto begun = stored.methods.find(point);
    if (begun == stored.methods.end()) continue;
    if (!names_engine) method.engine = begun->second.engine;
    method.options = begun->second.options;
    for (const auto& [flag, value] : named) {
      if (engine_named(method.engine).has_option(flag)) method.options[flag] = value;
    }
    method.version = engine_named(method.engine).version;
  }
  return plan;
}

/// Returns nothing if the request could not have been made under those defaults.
std::optional<Plan> with_former_defaults(const Plan& stored, Request request, bool gpu_only) {
  const Experiment& experiment = experiment_named(request.experiment);
  try {
    Settings former = validated(experiment.parameters, request.settings);
    experiment.former.complete(former);
    for (const std::string& flag : experiment.former.flags) {
      if (has(former, flag)) request.settings.numbers[flag] = former.numbers[flag];
    }
    return with_stored_methods(stored, request, gpu_only);
  } catch (const BadInput&) {
    return std::nullopt;
  }
}

}  // namespace

Plan plan_to_continue(const Plan& stored, const Request& request, bool gpu_only) {
  const FormerDefaults& defaults = experiment_named(request.experiment).former;
  const auto differs_in_defaults = [&](const Plan& plan) {
    const std::optional<Difference> differs = difference(stored, plan);
    return differs && std::ranges::count(defaults.flags, differs->parameter.substr(2)) != 0;
  };
  Plan plan = with_stored_methods(stored, request, gpu_only);
  if (!differs_in_defaults(plan)) return plan;
  const std::optional<Plan> former = with_former_defaults(stored, request, gpu_only);
  return former && !differs_in_defaults(*former) ? *former : plan;
}

}  // namespace eastsim
