#include "engine/engines.hpp"

#include <algorithm>
#include <set>

#include "base/text.hpp"
#include "cpu/cpu.hpp"
#include "cuda/gpu.hpp"
#include "eastsim/error.hpp"
#include "setup/kinds.hpp"

namespace eastsim {
namespace {

std::string no_objection(const Setup&) { return {}; }

std::string lanes_objection(const Setup& setup) {
  if (!std::holds_alternative<core::ChainJob>(setup.job)) return facts_of(setup).plural;
  return setup.chain().is_east_chain()
             ? ""
             : "anything but the East chain; with this --model, --right-weight, --softness or "
               "--dimension, take --engine tree";
}

std::string zones_objection(const Setup& setup) {
  if (!lanes_objection(setup).empty()) return lanes_objection(setup);
  if (!setup.chain().ring() && setup.chain().stop != core::Stop::at_passage)
    return "an open chain beyond the first flip of its last site";
  return setup.chain().watch == core::Watch::every_flip
             ? "history, which needs the flips that zones hide"
             : "";
}

}  // namespace

const std::vector<Engine>& engines() {
  static const std::vector<Engine> all{
      {"tree", 1, kLatestFlipTime, no_objection, tree_cost, cpu::tree_driver, gpu::tree_driver},
      {"lanes", 1, kLatestFlipTime, lanes_objection, lanes_cost, cpu::lane_driver,
       gpu::lane_driver},
      {"zones", 1, kLatestTime, zones_objection, zones_cost, cpu::zone_driver, gpu::zone_driver}};
  return all;
}

const Engine& engine_named(const std::string& name) {
  const auto found = std::ranges::find(engines(), name, &Engine::name);
  if (found == engines().end()) throw BadInput("there is no engine " + in_quotes(name));
  return *found;
}

Cost cost_of(const Setup& setup) {
  Cost total = setup.stages.empty() ? engine_named(setup.method.engine).cost(setup) : Cost{};
  std::set<std::pair<double, std::uint32_t>> built;
  for (const Stage& stage : setup.stages) {
    const Cost part = engine_named(stage.method.engine).cost(setup.during(stage));
    total.events += part.events;
    total.seconds += part.seconds;
    total.seconds_alone += part.seconds_alone;
    total.fills_vectors = std::max(total.fills_vectors, part.fills_vectors);
    if (!built.emplace(stage.eps, stage.method.zone_states).second) continue;
    total.table_seconds += part.table_seconds;
    total.table_bytes += part.table_bytes;
  }
  total.seconds += optional_tallies_seconds(setup);
  return total;
}

}  // namespace eastsim
