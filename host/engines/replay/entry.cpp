// The replay engine, which makes wide zones of the East chain out of records of narrower ones.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/text.hpp"
#include "engines/engine.hpp"
#include "engines/replay/driver.hpp"
#include "engines/replay/library/state.hpp"
#include "engines/replay/work.hpp"

namespace eastsim {
namespace {

constexpr double kReplayDrawSeconds = 45e-9;

Cost replay_cost(const Setup& setup) {
  const replay::Work work = replay::work_of(setup);
  const double states = setup.method.option(zones::kStatesFlag);
  const double chain = overhead_seconds(setup) / 8 + work.chain_draws * kReplayDrawSeconds;
  return {.events = work.library_draws + work.chain_draws,
          .seconds = work.library_draws * kReplayDrawSeconds + chain,
          .seconds_alone = chain,
          .table_seconds = zone_table_seconds(setup.eps, states),
          .table_bytes = zone_table_bytes(states),
          .state_bytes = work.bytes};
}

std::string why_replay_cannot_run(const Setup& setup) {
  if (std::string why_unsupported = why_not_east_chain(setup); !why_unsupported.empty())
    return why_unsupported;
  const core::SpinJob job = setup.spin_job();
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
      .why_unsupported = why_replay_cannot_run,
      .cost = replay_cost,
      .on_cpu = make_driver<replay::ReplayDriver>,
      .state = &replay::kStateFormat,

      .kernel_requests = {brief_replay("equilibrium", {{"sites", {500}}, {"times", {1e4, 1e9}}}),
                          brief_replay("passage", {{"distances", {9, 20}}, {"samples", {3}}})}};
}

}  // namespace eastsim
