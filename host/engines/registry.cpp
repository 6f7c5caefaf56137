#include "engines/registry.hpp"

#include <algorithm>
#include <set>

#include "base/text.hpp"
#include "eastsim/error.hpp"

namespace eastsim {

namespace {

/// The widest limits among the engines that pass a test.
EngineLimits widest_among(const std::function<bool(const Engine&)>& is_included) {
  EngineLimits widest{HUGE_VAL, 0, false, 0, 0, 0, 0};
  for (const Engine& engine : engines()) {
    if (!is_included(engine)) continue;
    const EngineLimits& own = engine.traits.limits;
    widest = {std::min(widest.least_eps, own.least_eps),
              std::max(widest.greatest_eps, own.greatest_eps),
              widest.takes_zero_eps || own.takes_zero_eps,
              std::max(widest.most_sites, own.most_sites),
              std::max(widest.longest_passage, own.longest_passage),
              std::max(widest.latest_time, own.latest_time),
              std::max(widest.longest_pair, own.longest_pair)};
  }
  return widest;
}

}  // namespace

const Engine& engine_named(const std::string& name) {
  const auto found = std::ranges::find(engines(), name, &Engine::name);
  if (found == engines().end()) throw BadInput("there is no engine " + in_quotes(name));
  return *found;
}

const std::vector<EngineOption>& engine_options() {
  static const std::vector<EngineOption> all = [] {
    std::vector<EngineOption> list;

    for (const Engine& engine : engines()) {
      for (const EngineOption& option : engine.options) {
        const auto same = std::ranges::find_if(list, [&](const EngineOption& other) {
          return other.parameter.name == option.parameter.name;
        });
        Parameter& flag = (same != list.end() ? *same : list.emplace_back(option)).parameter;
        flag.low = std::min(flag.low, option.parameter.low);
        flag.high = std::max(flag.high, option.parameter.high);
      }
    }
    return list;
  }();
  return all;
}

std::string names_of_engines(const std::function<bool(const Engine&)>& is_included) {
  std::vector<std::string> names;
  for (const Engine& engine : engines()) {
    if (is_included(engine)) names.push_back(engine.name);
  }
  return series_text(names, "or");
}

const Engine& owner_of(const std::string& flag) {
  return *std::ranges::find_if(engines(), [&](const Engine& one) { return one.has_option(flag); });
}

const EngineTraits& traits_of(const std::string& engine) {
  static const EngineTraits automatic{.limits = widest_among(&Engine::automatic),
                                      .defaults = {.latest_time = 1e24,
                                                   .relaxation_time = rough_relaxation_time,
                                                   .grows_in_the_cold = true}};
  return engine == "auto" ? automatic : engine_named(engine).traits;
}

const EngineTraits& traits_of(const Settings& settings) {
  return traits_of(has(settings, "engine") ? lower_case(settings.words.at("engine")) : "auto");
}

bool may_share_folder(const std::string& first, const std::string& second) {
  return first == second || (traits_of(first).is_exact() && traits_of(second).is_exact());
}

EngineLimits widest_limits(const std::string& experiment) {
  return widest_among([&](const Engine& engine) { return engine.traits.runs(experiment); });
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
  double warp_seconds = 0;
  for (const Stage& stage : setup.stages) {
    const Cost part = engine_named(stage.method.engine).cost(setup.during(stage));
    total.events += part.events;
    total.seconds += part.seconds;
    total.seconds_alone += part.seconds_alone;
    total.fills_vectors = std::max(total.fills_vectors, part.fills_vectors);
    warp_seconds += part.seconds / part.gpu_warps;
    total.state_bytes = std::max(total.state_bytes, part.state_bytes);
    total.thread_bytes = std::max(total.thread_bytes, part.thread_bytes);

    if (!built.emplace(stage.eps, stage.method.options).second) continue;
    total.table_seconds += part.table_seconds;
    total.table_bytes += part.table_bytes;
  }
  if (warp_seconds > 0) total.gpu_warps = total.seconds / warp_seconds;
  total.seconds += optional_tallies_seconds(setup);
  return total;
}

double replica_bytes(const Setup& setup) {
  return static_cast<double>(setup.bytes()) + cost_of(setup).state_bytes + 200;
}

std::optional<double> large_replica_bytes(const Setup& setup) {
  const auto& large = engine_named(setup.method_at(0).engine).large_replicas;
  return large ? std::optional(large->peak_over_size * replica_bytes(setup)) : std::nullopt;
}

}  // namespace eastsim
