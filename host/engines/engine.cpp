#include "engines/engine.hpp"

#include <fmt/format.h>

#include <cmath>

#include <algorithm>

#include "base/text.hpp"
#include "model/setup/kinds.hpp"
#include "zone_tables/tables.hpp"

namespace eastsim {

bool EngineTraits::runs(const std::string& experiment) const {
  return experiments.empty() || std::ranges::count(experiments, experiment) != 0;
}

std::string EngineLimits::why_not_at(double eps) const {
  if (eps == 0 ? takes_zero_eps : eps >= least_eps && eps <= greatest_eps) return {};
  const char* advice = eps == 0             ? ", and the exact engines are quick at 0"
                       : eps > greatest_eps ? ", and the exact engines are quick above that"
                                            : "";
  return fmt::format("--eps {}: it takes from eps = {} to eps = {}{}", number_text(eps),
                     number_text(least_eps), number_text(greatest_eps), advice);
}

std::string Engine::why_unsupported(const Setup& setup) const {
  if (std::string reason = traits.limits.why_not_at(setup.eps); !reason.empty()) return reason;
  return unsupported_part != nullptr ? unsupported_part(setup) : "";
}

const EngineOption* Engine::option(const std::string& flag) const {
  const auto found = std::ranges::find_if(
      options, [&](const EngineOption& one) { return one.parameter.name == flag; });
  return found != options.end() ? &*found : nullptr;
}

std::string advice_on_records(double records, double needed, double most) {
  if (records >= most) return "add that to the error, since no more --records are possible";
  return fmt::format("take --records {} or more, since --replicas cannot reduce that",
                     number_text(std::min(most, std::ceil(rounded(needed, 2)))));
}

std::string why_not_in_family(const Setup& setup) {
  const auto* job = std::get_if<core::SpinJob>(&setup.job);
  if (job == nullptr || !job->rule.is_tabulated_on(job->lattice)) return {};
  return job->lattice.is_graph() ? "a graph" : "a rule outside the East and FA family";
}

std::string why_not_east_chain(const Setup& setup) {
  const auto* chain = std::get_if<core::SpinJob>(&setup.job);
  if (chain == nullptr) return summary_of(setup).plural;
  if (chain->is_east_chain()) return {};
  if (std::string reason = why_not_in_family(setup); !reason.empty()) return reason;
  return "anything but the East chain, which --model, --right-weight, --softness and --dimension "
         "change";
}

EngineOption basin_option() {
  EngineOption option{
      {zones::kStatesFlag, Kind::count,
       "The number of local states whose flips the zones engine replaces by tables. More are "
       "faster in the cold, but take longer to prepare. The default suits each point",
       zones::kFewestStates, zones::kMostStates},
      "state",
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
