#include "engine/choice.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/text.hpp"
#include "eastsim/error.hpp"
#include "engine/engines.hpp"
#include "setup/kinds.hpp"
#include "zones/tables.hpp"

namespace eastsim {
namespace {

/// No one notices a wait for tables that is shorter.
constexpr double kUnnoticedSeconds = 0.03;

/// Other processors favour the lanes more than the nominal one does, so tables must win clearly.
constexpr double kTablesHandicap = 1.5;

void check_named(const Engine& engine, const Setup& setup, const EngineWish& wish) {
  if (const std::string objection = engine.objection(setup); !objection.empty()) {
    throw BadInput(fmt::format("--engine {} cannot run {}", engine.name, objection));
  }
  if (setup.end() > engine.latest_time) {
    throw BadInput(fmt::format(
        "--{} asks for t = {}, and --engine {} resolves times only up to {}; --engine zones goes "
        "further on the East chain",
        wish.time_flag, number_text(setup.end()), engine.name, number_text(engine.latest_time)));
  }
  if (wish.zone_states != 0 && engine.name != "zones") {
    throw BadInput(
        fmt::format("--zone-states is for zones, and cannot go with --engine {}", engine.name));
  }
}

std::vector<Method> methods_of(const Engine& engine, const EngineWish& wish) {
  if (engine.name != "zones" || wish.zone_states != 0) {
    return {{engine.name, engine.version, engine.name == "zones" ? wish.zone_states : 0}};
  }
  std::vector<Method> methods;
  for (std::uint32_t states = zones::kFewestStates; states <= zones::kMostStates; states *= 2) {
    methods.push_back({engine.name, engine.version, states});
  }
  return methods;
}

}  // namespace

Method choose_method(const Setup& setup, const EngineWish& wish) {
  if (wish.engine != "auto") check_named(engine_named(wish.engine), setup, wish);
  if (wish.zone_states != 0) {
    const std::string objection = engine_named("zones").objection(setup);
    if (!objection.empty())
      throw BadInput("--zone-states is for zones, which cannot run " + objection);
  }
  Setup trial = setup;
  Method best;
  double least = HUGE_VAL;
  double one_replica = HUGE_VAL;
  for (const Engine& engine : engines()) {
    if (wish.engine != "auto"
            ? wish.engine != engine.name
            : !engine.objection(setup).empty() || setup.workload.horizon > engine.latest_time) {
      continue;
    }
    for (const Method& method : methods_of(engine, wish)) {
      trial.method = method;
      const Cost cost = engine.cost(trial);
      // Rounded, so that no maths library can tip the choice.
      const double handicap = cost.table_seconds > 0 ? kTablesHandicap : 1;
      const double usual = rounded(
          handicap * (cost.table_seconds + facts_of(setup).usual_replicas * cost.seconds), 6);
      const double alone = rounded(cost.table_seconds + cost.seconds, 6);
      if (usual >= least || alone > one_replica + kUnnoticedSeconds) continue;
      best = method;
      least = usual;
      if (cost.table_seconds == 0)
        one_replica = rounded(std::max(cost.seconds, cost.seconds_alone), 6);
    }
  }
  if (best.engine.empty()) {
    throw BadInput(fmt::format(
        "--{} asks for t = {}, and only the East chain has an engine for times above {}",
        wish.time_flag, number_text(setup.end()), number_text(kLatestFlipTime)));
  }
  const bool stands_in = wish.engine == "auto" && wish.gpu_only && best.engine == "lanes";
  return stands_in ? methods_of(engine_named("tree"), wish).front() : best;
}

}  // namespace eastsim
