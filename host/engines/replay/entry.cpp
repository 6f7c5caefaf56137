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
  if (std::string reason = why_not_east_chain(setup); !reason.empty()) return reason;
  const core::SpinJob job = setup.spin_job();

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
  numbers.insert({{"eps", {0.02}}, {zones::kStatesFlag, {16}}, {kRecordsFlag, {20}}});
  return {experiment, {numbers, {{"engine", "replay"}}}};
}

/// Enough sites for about 500 up-spins at the end.
double usual_sites(double eps, double start_density, double end) {
  return std::min(rounded(500 / long_chain_density(eps, start_density, end), 2), 6.7e7);
}

/// The bias in the logarithm of a time is up to about the square of the scatter. A few libraries
/// say little about their scatter, so the fit behind the default --records then has its say too.
std::string warn_of_bias(const Setup& setup, const BiasEvidence& evidence) {
  if (evidence.libraries == 0) return {};
  const double records = setup.method.option(kRecordsFlag);
  const double expected =
      evidence.libraries < kEnoughLibraries ? replay::variance_of_one_record(setup) / records : 0;
  const double bias = std::fmax(evidence.scatter * evidence.scatter, expected);
  if (!(bias > evidence.error)) return {};
  return fmt::format(
      "the libraries scatter by about {:.2g}, so the logarithm of a time may be biased by {:.2g}; "
      "{}",
      std::sqrt(bias), bias,
      advice_on_records(records, 2 * records * bias / evidence.error, replay::kMostRecords));
}

EngineTraits replay_traits() {
  return {.approximation = "each replica reuses a finite library of records",
          .experiments = {"equilibrium", "quench", "passage"},
          .folds = false,
          .measures_open_chain = true,
          .has_library = true,
          .times_many_passages = true,
          .limits = {.greatest_eps = 0.1, .takes_zero_eps = false, .latest_time = 1e100},
          // After 6 tau, P1 is near 0.15, and each further tau costs as much again.
          .defaults = {.latest_time = 1e100,
                       .relaxation_time = deep_relaxation_time,
                       .relaxation_times = 6,
                       .passage_end = [](double, double) { return 1e100; },
                       .passage_end_help = "1e100",
                       .replicas = 16,
                       .sites = usual_sites,
                       .passages = 100}};
}

OwnSelfTest replay_self_test() {
  return {{brief_replay("equilibrium", {{"sites", {500}}, {"times", {1e4, 1e9}}}),
           brief_replay("passage", {{"distances", {9, 20}}, {"samples", {3}}})},
          {"passage",
           {{{"eps", {0.03}}, {"distances", {9}}, {zones::kStatesFlag, {16}}}, {{"flip", "up"}}}}};
}

}  // namespace

Engine replay_engine() {
  return {.name = "replay",
          .version = 1,
          .automatic = false,
          .traits = replay_traits(),
          .options = {replay_basin_option(),
                      {{kRecordsFlag, Kind::count,
                        "Records in a level of a library, by default as suits each point", 1,
                        replay::kMostRecords},
                       "record",
                       {},
                       replay::usual_records}},
          .unsupported_part = why_replay_cannot_run,
          .cost = replay_cost,
          .on_cpu = make_driver<replay::ReplayDriver>,
          .state = &replay::kStateFormat,

          // The peak comes while a checkpoint is put together.
          .large_replicas = {{2.2, "a library and its chain", "take fewer --records or --sites"}},
          .bias_warning = warn_of_bias,
          .own_self_test = replay_self_test()};
}

}  // namespace eastsim
