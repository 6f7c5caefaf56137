#include "engine/choice.hpp"

#include <fmt/core.h>

#include "eastsim/error.hpp"
#include "engine/engines.hpp"

namespace eastsim {

Method choose_method(const Model& model, const EngineWish& wish) {
  const Engine* best = nullptr;
  for (const Engine& engine : engines()) {
    if (wish.engine != "auto" && wish.engine != engine.name) continue;
    const std::string objection = engine.objection(model);
    if (objection.empty()) {
      if (best == nullptr || engine.cost(model).seconds < best->cost(model).seconds) best = &engine;
    } else if (wish.engine == engine.name) {
      throw BadInput(fmt::format("--engine {} cannot run {}", engine.name, objection));
    }
  }
  if (wish.engine == "auto" && wish.gpu_only) best = &engine_named("tree");
  return {best->name, best->version};
}

}  // namespace eastsim
