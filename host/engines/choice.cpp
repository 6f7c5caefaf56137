#include "engines/choice.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/text.hpp"
#include "eastsim/error.hpp"
#include "engines/registry.hpp"
#include "model/setup/kinds.hpp"

namespace eastsim {
namespace {

/// No one notices a wait for tables that is shorter than this.
constexpr double kUnnoticedSeconds = 0.03;

/// Other processors favour the lanes more than the nominal one does, so on the East chain tables
/// must win clearly.
constexpr double kTablesHandicap = 1.5;

/// A passage may be censored later than its engine could reach, but no later than this.
constexpr double kLatestAutomaticEnd = kLatestExactTime * (1 + 1e-6);

/// Returns the engine that reaches the latest time, among those that can run the setup at all.
const Engine& furthest_for(const Setup& setup) {
  return *std::ranges::max_element(engines(), {}, [&](const Engine& engine) {
    return engine.why_unsupported(setup).empty() ? engine.traits.limits.latest_time : 0;
  });
}

/// The end of a refusal, which names the exact engines that can run the setup.
std::string advice_on_engines(const Setup& setup) {
  const std::string able = names_of_engines([&](const Engine& engine) {
    return engine.automatic && engine.why_unsupported(setup).empty();
  });
  return able.empty() ? "" : "; take --engine " + able;
}

void check_named(const Engine& engine, const Setup& setup, const EngineRequest& requested) {
  if (setup.end() <= engine.traits.limits.latest_time) {
    if (const std::string reason = engine.why_unsupported(setup); !reason.empty())
      throw BadInput(fmt::format("--engine {} cannot run {}{}", engine.name, reason,
                                 advice_on_engines(setup)));
    return;
  }
  const auto further = std::ranges::find_if(engines(), [&](const Engine& other) {
    return other.traits.limits.latest_time >= setup.end() &&
           (other.automatic || other.why_unsupported(setup).empty());
  });
  throw BadInput(fmt::format(
      "--{} asks for t = {}, and --engine {} resolves times only up to {}{}", requested.time_flag,
      number_text(setup.end()), engine.name, number_text(engine.traits.limits.latest_time),
      further == engines().end()
          ? ""
          : "; --engine " + further->name + " goes further on the East chain"));
}

/// Throws BadInput if an option is given, but no engine that could run would use it.
void check_options(const Setup& setup, const EngineRequest& requested) {
  for (const auto& [flag, value] : requested.options) {
    if (requested.engine != "auto" && engine_named(requested.engine).has_option(flag)) {
      // Engines can share a flag and differ in its range.
      engine_named(requested.engine).option(flag)->parameter.check({1.0 * value});
      continue;
    }
    const Engine& owner = owner_of(flag);
    if (requested.engine != "auto" || !owner.automatic) {
      const std::string owners = names_of_engines(
          [&name = flag](const Engine& engine) { return engine.has_option(name); });
      throw BadInput(fmt::format("--{} is for {}, and cannot go with --engine {}", flag, owners,
                                 requested.engine));
    }
    if (const std::string reason = owner.why_unsupported(setup); !reason.empty())
      throw BadInput(fmt::format("--{} is for {}, which cannot run {}", flag, owner.name, reason));
  }
}

bool is_candidate(const Engine& engine, const Setup& setup, const EngineRequest& requested) {
  if (requested.engine != "auto") return requested.engine == engine.name;
  return engine.automatic && (engine.has_kernels() || !requested.gpu_only) &&
         engine.why_unsupported(setup).empty() &&
         setup.workload.horizon <= engine.traits.limits.latest_time &&
         setup.end() <= kLatestAutomaticEnd;
}

/// Returns one method for each way to choose the options that were not given.
std::vector<Method> methods_of(const Engine& engine, const Setup& setup,
                               const EngineRequest& requested) {
  std::vector<Method> methods{{engine.name, engine.version}};
  for (const EngineOption& option : engine.options) {
    const std::string& flag = option.parameter.name;
    std::vector<std::uint32_t> values = option.candidates;
    if (requested.options.contains(flag)) {
      values = {requested.options.at(flag)};
    } else if (values.empty()) {
      values = {option.usual(setup)};
    }
    for (Method& method : std::exchange(methods, {})) {
      for (const std::uint32_t value : values) {
        method.options[flag] = value;
        methods.push_back(method);
      }
    }
  }
  return methods;
}

BadInput too_late(const Setup& setup, const EngineRequest& requested) {
  const Engine& furthest = furthest_for(setup);
  const std::string asked =
      fmt::format("--{} asks for t = {}", requested.time_flag, number_text(setup.end()));
  if (furthest.traits.limits.latest_time >= setup.end())
    return BadInput(fmt::format("{}, which needs --engine {}", asked, furthest.name));
  if (why_not_east_chain(setup).empty()) {
    return BadInput(fmt::format("{}, and no engine can take this run beyond {}", asked,
                                number_text(furthest.traits.limits.latest_time)));
  }
  const auto* job = std::get_if<core::SpinJob>(&setup.job);
  const bool is_soft_chain = job != nullptr && job->is_directed_chain();
  return BadInput(fmt::format("{}, and only the East chain{} has an engine for times above {}",
                              asked, is_soft_chain ? " with no softness" : "",
                              number_text(furthest.traits.limits.latest_time)));
}

struct Candidate {
  Method method;
  Cost cost;
};

/// Those that need no tables come first, since they set the limit on the wait for tables.
std::vector<Candidate> candidates_for(const Setup& setup, const EngineRequest& requested) {
  Setup trial = setup;
  std::vector<Candidate> all;
  for (const Engine& engine : engines()) {
    if (!is_candidate(engine, setup, requested)) continue;
    for (const Method& method : methods_of(engine, setup, requested)) {
      trial.method = method;
      all.push_back({method, engine.cost(trial)});
    }
  }
  std::ranges::stable_partition(all,
                                [](const Candidate& one) { return one.cost.table_seconds == 0; });
  return all;
}

}  // namespace

Method choose_method(const Setup& setup, const EngineRequest& requested) {
  if (requested.engine != "auto") check_named(engine_named(requested.engine), setup, requested);
  check_options(setup, requested);
  const bool has_lanes = why_not_east_chain(setup).empty();
  Method best;
  double least = HUGE_VAL;
  double one_replica = HUGE_VAL;
  for (const auto& [method, cost] : candidates_for(setup, requested)) {
    // The cost is rounded, so that no difference between maths libraries can tip the choice.
    const double handicap = has_lanes && cost.table_seconds > 0 ? kTablesHandicap : 1;
    const double usual = rounded(
        handicap * (cost.table_seconds + summary_of(setup).usual_replicas * cost.seconds), 6);
    const double alone = rounded(cost.table_seconds + cost.seconds, 6);
    if (usual >= least || alone > one_replica + kUnnoticedSeconds) continue;
    best = method;
    least = usual;
    if (cost.table_seconds == 0)
      one_replica = rounded(std::max(cost.seconds, cost.seconds_alone), 6);
  }
  if (best.engine.empty()) throw too_late(setup, requested);
  const std::string& gpu_substitute = engine_named(best.engine).gpu_substitute;
  if (requested.engine != "auto" || !requested.gpu_only || gpu_substitute.empty()) return best;
  return methods_of(engine_named(gpu_substitute), setup, requested).front();
}

}  // namespace eastsim
