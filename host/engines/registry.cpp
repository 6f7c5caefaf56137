#include "engines/registry.hpp"

#include <algorithm>
#include <set>

#include "base/text.hpp"
#include "eastsim/error.hpp"

namespace eastsim {

const Engine& engine_named(const std::string& name) {
  const auto found = std::ranges::find(engines(), name, &Engine::name);
  if (found == engines().end()) throw BadInput("there is no engine " + in_quotes(name));
  return *found;
}

const std::vector<EngineOption>& engine_options() {
  static const std::vector<EngineOption> all = [] {
    std::vector<EngineOption> list;
    std::set<std::string> flags;
    for (const Engine& engine : engines()) {
      for (const EngineOption& option : engine.options) {
        if (flags.insert(option.parameter.name).second) list.push_back(option);
      }
    }
    return list;
  }();
  return all;
}

const Engine& owner_of(const std::string& flag) {
  return *std::ranges::find_if(engines(), [&](const Engine& one) { return one.has_option(flag); });
}

double latest_accepted_time() {
  return std::ranges::max_element(engines(), {}, &Engine::latest_time)->latest_time;
}

bool has_libraries(const std::string& engine) {
  return engine != "auto" && engine_named(engine).has_libraries;
}

TimeDefaults time_defaults(const std::string& engine) {
  return engine == "auto" ? TimeDefaults{1e24, TimeDefaults::Fit::cold}
                          : engine_named(engine).defaults;
}

std::vector<gpu::KernelFacts> kernel_facts(int device) {
  std::vector<gpu::KernelFacts> all;
  for (const Engine& engine : engines()) {
    if (!engine.has_kernels()) continue;
    for (const gpu::NamedKernel& kernel : engine.gpu_backend().kernels)
      all.push_back(gpu::facts_of(kernel, device));
  }
  return all;
}

Cost cost_of(const Setup& setup) {
  Cost total = setup.stages.empty() ? engine_named(setup.method.engine).cost(setup) : Cost{};
  std::set<std::pair<double, EngineOptions>> built;
  for (const Stage& stage : setup.stages) {
    const Cost part = engine_named(stage.method.engine).cost(setup.during(stage));
    total.events += part.events;
    total.seconds += part.seconds;
    total.seconds_alone += part.seconds_alone;
    total.fills_vectors = std::max(total.fills_vectors, part.fills_vectors);
    total.state_bytes = std::max(total.state_bytes, part.state_bytes);
    total.thread_bytes = std::max(total.thread_bytes, part.thread_bytes);

    if (!built.emplace(stage.eps, stage.method.options).second) continue;
    total.table_seconds += part.table_seconds;
    total.table_bytes += part.table_bytes;
  }
  total.seconds += optional_tallies_seconds(setup);
  return total;
}

}  // namespace eastsim
