#include "experiment/continuation.hpp"

#include "engine/engines.hpp"

namespace eastsim {

Plan plan_to_continue(const Plan& stored, Request request, bool gpu_only) {
  Plan plan = make_plan(request, gpu_only);
  if (plan.experiment != stored.experiment) return plan;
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

}  // namespace eastsim
