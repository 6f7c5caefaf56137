#include "experiment/continuation.hpp"

#include "engine/engines.hpp"

namespace eastsim {

Plan plan_to_continue(const Plan& stored, Request request, bool gpu_only) {
  Plan plan = make_plan(request, gpu_only);
  if (plan.experiment != stored.experiment) return plan;
  const bool names_engine = plan.engine != "auto";
  const bool names_states = plan.zone_states != 0;
  if (!names_engine && !names_states) request.settings.words["engine"] = stored.engine;
  if (!names_states && stored.zone_states != 0 && (!names_engine || plan.engine == "zones")) {
    request.settings.numbers["zone-states"] = {1.0 * stored.zone_states};
  }
  plan = make_plan(request, gpu_only);
  for (auto& [point, method] : plan.methods) {
    const auto begun = stored.methods.find(point);
    if (begun == stored.methods.end()) continue;
    const Method& old = begun->second;
    if (!names_engine) method.engine = old.engine;
    if (!names_states || method.engine != "zones") method.zone_states = old.zone_states;
    method.version = engine_named(method.engine).version;
  }
  return plan;
}

}  // namespace eastsim
