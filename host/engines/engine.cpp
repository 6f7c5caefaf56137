#include "engines/engine.hpp"

#include <algorithm>

#include "model/setup/kinds.hpp"
#include "zone_tables/tables.hpp"

namespace eastsim {

bool Engine::has_option(const std::string& flag) const {
  return std::ranges::any_of(options,
                             [&](const EngineOption& one) { return one.parameter.name == flag; });
}

std::string why_not_east_chain(const Setup& setup) {
  const auto* chain = std::get_if<core::SpinJob>(&setup.job);
  if (chain == nullptr) return summary_of(setup).plural;
  if (chain->is_east_chain()) return {};
  return "anything but the East chain; with this --model, --right-weight, --softness or "
         "--dimension, take --engine lists or tree";
}

EngineOption basin_option() {
  EngineOption option{
      {zones::kStatesFlag, Kind::count, "States of a zone's basin, by default as suits each point",
       zones::kFewestStates, zones::kMostStates},
      "states",
      {}};
  for (std::uint32_t states = zones::kFewestStates; states <= zones::kMostStates; states *= 2)
    option.candidates.push_back(states);
  return option;
}

Request brief_run(const std::string& engine, double side, double dimension, double right_weight) {
  return {"equilibrium",
          {{{"eps", {0.3}},
            {"sites", {side}},
            {"times", {1, 9}},
            {"dimension", {dimension}},
            {"right-weight", {right_weight}}},
           {{"engine", engine}}}};
}

}  // namespace eastsim
