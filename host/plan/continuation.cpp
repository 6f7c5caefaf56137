#include "plan/continuation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "base/text.hpp"
#include "engines/registry.hpp"
#include "plan/combinations.hpp"
#include "plan/joining.hpp"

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
std::optional<Plan> with_former_defaults(void (*complete)(Settings&), const Plan& stored,
                                         Request request, bool gpu_only) {
  const Experiment& experiment = experiment_named(request.experiment);
  try {
    Settings former = validated(experiment.parameters, request.settings);
    complete(former);
    for (const std::string& flag : experiment.former.flags) {
      if (has(former, flag)) request.settings.numbers[flag] = former.numbers[flag];
    }
    return with_stored_methods(stored, request, gpu_only);
  } catch (const BadInput&) {
    return std::nullopt;
  }
}

Plan plan_to_continue(const Plan& stored, Request request, bool gpu_only) {
  // An engine's own default of this flag follows from the whole sweep, which may have changed.
  if (traits_of(request.settings).defaults.quench_per_decade != nullptr &&
      has(stored.settings(), "per-decade") && !has(request.settings, "times") &&
      request.experiment == stored.experiment && sweep_of(make_plan(request)) != sweep_of(stored))
    request.settings.numbers.try_emplace("per-decade", stored.settings().numbers.at("per-decade"));
  const FormerDefaults& defaults = experiment_named(request.experiment).former;
  const auto differs_in_defaults = [&](const Plan& plan) {
    const std::optional<Difference> differs = difference(stored, plan);
    if (!differs) return false;
    const std::string flag = differs->parameter.substr(2);
    return !has(request.settings, flag) && std::ranges::count(defaults.flags, flag) != 0;
  };
  Plan plan = with_stored_methods(stored, request, gpu_only);
  if (!differs_in_defaults(plan)) return plan;
  for (const auto complete : defaults.completions) {
    const std::optional<Plan> former = with_former_defaults(complete, stored, request, gpu_only);
    if (former && !differs_in_defaults(*former)) return *former;
  }
  return plan;
}

/// The numbers of replicas that a stored run has at those points that are wanted again.
std::set<std::uint64_t> stored_counts(const Plan& stored, const Plan& wanted) {
  std::set<std::uint64_t> counts;
  for (const auto& entry : wanted.methods)
    counts.insert(replicas_if_any(stored, wanted.replicas.begin()->first, entry.first));
  counts.erase(0);
  return counts;
}

/// To ask for fewer replicas than every point has is taken for a mistake.
std::optional<Difference> difference_in_replicas(const Plan& stored, const Plan& wanted) {
  const auto [seed, replicas] = *wanted.replicas.begin();
  if (stored.replicas.size() != 1 || !stored.replicas.contains(seed)) {
    std::string seeds;
    for (const auto& entry : stored.replicas) {
      seeds += (seeds.empty() ? "" : " merged with ") + std::to_string(entry.first);
    }
    return Difference{"--seed", seeds, std::to_string(seed)};
  }
  const std::set<std::uint64_t> counts = stored_counts(stored, wanted);
  if (counts.empty() || *counts.begin() <= replicas) return std::nullopt;
  return Difference{"--replicas", std::to_string(*counts.begin()), std::to_string(replicas)};
}

}  // namespace

Continuation continuation_of(const Plan& stored, const Request& request, bool gpu_only,
                             const std::string& folder_name) {
  const Plan work = plan_to_continue(stored, request, gpu_only);
  const std::string& sweep = experiment_named(stored.experiment).sweep;
  std::optional<Difference> differs = difference(stored, work);
  if (!differs) differs = difference_in_replicas(stored, work);
  if (differs) {
    throw BadInput(fmt::format(
        "{} is {} in {}, and {} here; a run can only gain replicas{}, so take a new --out",
        differs->parameter, differs->first, folder_name, differs->second,
        !stored.swept.empty() ? " and points"
        : sweep.empty()       ? ""
                              : " and values of --" + sweep));
  }
  const std::set<std::uint64_t> counts = stored_counts(stored, work);
  if (points_left_out(stored, work).empty() && !counts.empty() &&
      *counts.rbegin() <= work.replicas.begin()->second)
    return {work, work};
  const Plan both = joined(stored, work);
  check_points(both);
  return {work, both};
}

std::string points_left_out(const Plan& stored, const Plan& wanted) {
  std::vector<double> values;
  for (const Settings& combination : stored.combinations) {
    const Settings* same = same_combination(wanted, combination);
    const std::vector<double> kept =
        same != nullptr ? sweep_of(wanted, *same) : std::vector<double>();
    for (const double value : sweep_of(stored, combination)) {
      if (std::ranges::count(kept, value) == 0) values.push_back(value);
    }
  }
  if (values.empty()) return {};
  if (!stored.swept.empty()) return counted(values.size(), "other point");
  return experiment_named(stored.experiment).sweep + " = " + list_text(values);
}

}  // namespace eastsim
