// The replay engine, which makes wide zones of the East chain out of records of narrower ones.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/text.hpp"
#include "cpu/replay/driver.hpp"
#include "cuda/replay/port.hpp"
#include "engine/engine.hpp"
#include "replay/state.hpp"
#include "replay/work.hpp"

namespace eastsim {
namespace {

constexpr double kReplayDrawSeconds = 45e-9;

Cost replay_cost(const Setup& setup) {
  const replay::Work work = replay::work_of(setup);
  const double states = setup.method.option(zones::kStatesFlag);
  const double chain = keeping_seconds(setup) / 8 + work.chain_draws * kReplayDrawSeconds;
  return {.events = work.library_draws + work.chain_draws,
          .seconds = work.library_draws * kReplayDrawSeconds + chain,
          .seconds_alone = chain,
          .table_seconds = zone_table_seconds(setup.eps, states),
          .table_bytes = zone_table_bytes(states),
          .state_bytes = work.bytes,
          .card_bytes = work.card_bytes + zone_table_bytes(states)};
}

std::string replay_objection(const Setup& setup) {
  if (std::string objection = unless_east_chain(setup); !objection.empty()) return objection;
  const core::ChainJob job = setup.chain();
  if (setup.eps <= 0 || setup.eps > replay::kWarmest) {
    return fmt::format("--eps {}: it takes {} to {}, and the exact engines are quick {}",
                       number_text(setup.eps), number_text(kLeastEps), replay::kWarmest,
                       setup.eps > 0 ? "above that" : "at 0");
  }
  if (job.stop == core::Stop::at_passage) return {};
  if (!setup.start_spins.empty()) return "from --initial, which is a ring; give --eps0";
  if (setup.tallies_of(Role::spins) != 0) return "with --save-spins";
  if (replay::lead_in(setup) <= replay::kLongestLeadIn) return {};
  return fmt::format(
      "to t = {} at eps = {}, which is so far beyond tau that no lead-in is long enough; take an "
      "earlier --t-max, --times or --nu-max",
      number_text(setup.end()), number_text(setup.eps));
}

EngineOption replay_basin_option() {
  EngineOption option = basin_option();
  option.candidates = {replay::kUsualStates};
  return option;
}

Request brief_replay(const char* experiment, std::map<std::string, std::vector<double>> numbers) {
  numbers.insert({{"eps", {0.02}}, {zones::kStatesFlag, {16}}, {replay::kRecordsFlag, {20}}});
  return {experiment, {numbers, {{"engine", "replay"}}}};
}

/// Two narrow levels, with as many records and passages, and so as many lanes, as this setup has.
Request small_replay(const Setup& setup) {
  // With the usual replicas, these fill any card.
  constexpr double kMostLanes = 4096;
  const double records = std::min<double>(kMostLanes, setup.method.option(replay::kRecordsFlag));
  if (setup.chain().stop != core::Stop::at_passage) {
    return brief_replay("equilibrium", {{"eps", {0.05}},
                                        {replay::kRecordsFlag, {records}},
                                        {"sites", {100}},
                                        {"times", {100, 3e5}}});
  }
  const double passages = replay::passages_of(setup);
  return brief_replay("passage", {{"eps", {0.05}},
                                  {replay::kRecordsFlag, {records}},
                                  {"distances", {5, 17}},
                                  {"samples", {std::min(kMostLanes, passages)}}});
}

}  // namespace

Engine replay_engine() {
  return {
      .name = "replay",
      .version = 1,
      .automatic = false,
      .has_libraries = true,
      .approximation = "each replica reuses a finite library of records",
      .folds = false,
      .latest_time = 1e100,
      .defaults = {1e100, TimeDefaults::Fit::deep},
      .options = {replay_basin_option(),
                  {{replay::kRecordsFlag, Kind::count,
                    "Records of replay's lowest level, by default as suits each point", 1,
                    replay::kMostRecords},
                   "records",
                   {},
                   replay::usual_records}},
      .objection = replay_objection,
      .cost = replay_cost,
      .on_cpu = make_driver<cpu::ReplayDriver>,
      .state = &replay::kStateFormat,
      .port = gpu::replay_port,
      .kernel_requests = {brief_replay("equilibrium", {{"sites", {500}}, {"times", {1e4, 1e9}}}),
                          brief_replay("passage", {{"distances", {9, 20}}, {"samples", {3}}})},
      .small_trial = small_replay};
}

}  // namespace eastsim
