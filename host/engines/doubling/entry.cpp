// The doubling engine, which makes what an up-spin does in a time 2T out of what it does in T.
#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>

#include "base/text.hpp"
#include "engines/doubling/driver.hpp"
#include "engines/doubling/work.hpp"
#include "engines/engine.hpp"
#include "model/time_scales.hpp"

namespace eastsim::doubling {
namespace {

constexpr double kFewestRecords = 8000;
constexpr double kMostRecords = 1e6;
constexpr double kLatestTime = 1e300;
constexpr double kMostSites = 1e17;

/// A run may end this many relaxation times after its start. Each further one costs as much again,
/// and needs a longer lead-in.
constexpr double kMostRelaxationTimes = 1e6;

std::string why_doubling_cannot_run(const Setup& setup) {
  if (std::string reason = why_not_east_chain(setup); !reason.empty()) return reason;
  const double latest = kMostRelaxationTimes * coldest_relaxation_time(setup.eps);
  if (is_passage(setup)) {
    if (std::min(setup.end(), coldest_passage_time(setup.eps, setup.sites())) <= latest) return {};
    return fmt::format(
        "--distances {} at eps = {}: the front would take over a million times tau to get there",
        number_text(setup.sites()), number_text(setup.eps));
  }
  if (!setup.start_spins.empty()) return "from --initial, which is a ring; give --eps0";
  if (setup.spin_job().get<core::SavedSpins>().samples != 0) return "with --save-spins";
  if (setup.end() <= latest) return {};
  return fmt::format(
      "to t = {} at eps = {}, which is over a million times tau; take an earlier --t-max, --times "
      "or --nu-max",
      number_text(setup.end()), number_text(setup.eps));
}

/// The bias adds up over the octaves of distance, and each octave is harder in the cold.
std::uint32_t usual_records(const Setup& setup) { return setup.eps < 1e-7 ? 50'000 : 25'000; }

/// So many up-spins at the end add about as much to the error of tau as the library does. A dense
/// start gets fewer, since every up-spin of it has to be swept for dozens of levels.
double usual_sites(double eps, double start_density, double end) {
  constexpr double kUpSpinsAtEnd = 2e4;
  constexpr double kMostUpSpinsAtStart = 2.5e5;
  return rounded(std::min({kUpSpinsAtEnd / coldest_density(eps, start_density, end),
                           kMostUpSpinsAtStart / start_density, kMostSites}),
                 2);
}

/// By this time about one site in a thousand has had a legal ring.
double relaxation_start(double eps) {
  return eps < 1e-3 ? coldest_passage_time(eps, 1e-3 / eps) : 0;
}

/// By this time about one up-spin in a thousand is left.
double latest_quench_end(double eps, double start_density) {
  return coldest_passage_time(eps, 500 / start_density);
}

/// About 24 samples for each step of the staircase.
double quench_per_decade(double eps) {
  return std::clamp(std::round(-24 / std::log10(eps)), 2.0, 8.0);
}

/// The fit can be a whole step of the staircase too early, so this takes twice the distance.
double passage_end(double eps, double longest_distance) {
  return rounded(std::min(kLatestTime, 1e4 * coldest_passage_time(eps, 2 * longest_distance)), 1);
}

/// The bias in the logarithm of a time is very roughly a twelfth of the imbalance, which
/// falls as the records to the power 1.5 or faster. See docs/validation.md.
std::string warn_of_bias(const Setup& setup, const BiasEvidence& evidence) {
  const double bias = evidence.imbalance / 12;
  if (!(bias > evidence.error)) return {};
  const double records = setup.method.option(kRecordsFlag);
  return fmt::format(
      "the libraries have too few records of rare events, so times are likely to be too long, by "
      "about {:.2g} in their logarithm; {}",
      bias,
      advice_on_records(records, records * std::pow(4 * bias / evidence.error, 1 / 1.5),
                        kMostRecords));
}

/// At these ends of octaves, the quickest way there is rarer than any number of records resolves.
/// That matters only where it is still quicker than the way with one more up-spin.
std::string why_not_timed(double eps, std::uint64_t distance) {
  const std::uint64_t end = std::bit_ceil(distance);
  const double coldest = end == 256 ? 1e-8 : end == 512 ? 1e-10 : end == 1024 ? 1e-11 : 0;
  if (eps >= coldest || end - distance >= end / 128) return {};
  return fmt::format(
      "the times are empty from d = {} to {}: the quickest way there is too rare for a library "
      "to hold it; take a slightly shorter or longer distance",
      end - end / 128 + 1, end);
}

EngineTraits doubling_traits() {
  return {.approximation = "each replica reuses a finite library of records",
          .experiments = {"equilibrium", "quench", "passage"},
          .folds = false,
          .measures_open_chain = true,
          .needs_bit_planes = false,
          .has_library = true,
          .measures_library_noise = true,
          .counts_legal_rings = true,
          .flips_down_at_first_ring = true,
          .times_many_passages = true,
          .limits = {.least_eps = 1e-12,
                     .greatest_eps = 0.05,
                     .takes_zero_eps = false,
                     .most_sites = kMostSites,
                     .longest_passage = 1e15,
                     .latest_time = kLatestTime,
                     .longest_pair = 1e15},
          // After 40 tau, P1 is below 0.01.
          .defaults = {.latest_time = kLatestTime,
                       .relaxation_time = coldest_relaxation_time,
                       .relaxation_times = 40,
                       .relaxation_start = relaxation_start,
                       .latest_quench_end = latest_quench_end,
                       .quench_per_decade = quench_per_decade,
                       .passage_end = passage_end,
                       .passage_end_help = "long after the last distance is passed",
                       .replicas = 8,
                       .sites = usual_sites,
                       .passages = 2000}};
}

Request brief_doubling(const char* experiment, std::map<std::string, std::vector<double>> numbers) {
  numbers.insert({{"eps", {0.02}}, {kRecordsFlag, {kFewestRecords}}});
  return {experiment, {numbers, {{"engine", "doubling"}}}};
}

Request brief_chain() {
  return brief_doubling("equilibrium", {{"sites", {500}}, {"times", {1, 100}}});
}

/// These go through enough levels to thin and to drop some. They are warm, so that many up-spins
/// meet, and have only as many records as it takes to fill more than one block of each kernel.
std::vector<KernelTrial> small_libraries() {
  const auto with_few_records = [](Setup& setup) { setup.method.options[kRecordsFlag] = 640; };
  return {{brief_doubling("quench", {{"eps", {0.05}}, {"sites", {200}}, {"times", {9, 200}}}),
           with_few_records},
          {brief_doubling(
               "passage",
               {{"eps", {0.05}}, {"distances", {1, 3}}, {"samples", {200}}, {"t-max", {60}}}),
           with_few_records}};
}

OwnSelfTest doubling_self_test() {
  return {
      {brief_chain(), brief_doubling("passage", {{"distances", {1, 2}}, {"samples", {3}}})},
      {"passage",
       {{{"eps", {0.05}}, {"distances", {1}}, {"samples", {20}}, {kRecordsFlag, {kFewestRecords}}},
        {{"flip", "up"}}}}};
}

}  // namespace
}  // namespace eastsim::doubling

namespace eastsim {

Engine doubling_engine() {
  using namespace doubling;
  return {.name = "doubling",
          .version = 2,
          .automatic = false,
          .traits = doubling_traits(),
          .options = {{{kRecordsFlag, Kind::count,
                        "The number of recorded runs from which an approximate engine draws at "
                        "each length scale. More give less bias. The default suits each point, and "
                        "doubling needs 8000 or more",
                        kFewestRecords, kMostRecords},
                       "record",
                       {},
                       doubling::usual_records}},
          .unsupported_part = why_doubling_cannot_run,
          .cost = doubling_cost,
          .on_cpu = make_driver<DoublingDriver>,
          .state = &doubling::kStateFormat,
          // The peak comes while a checkpoint is put together.
          .large_replicas = {{2, "a library and the up-spins of its chain",
                              "take fewer --sites or --records, or for a quench a colder --eps0 or "
                              "an earlier --t-max"}},
          .bias_warning = doubling::warn_of_bias,
          .why_not_timed = doubling::why_not_timed,
          .own_self_test = doubling_self_test(),
          .kernel_requests = {brief_chain()},
          .further_trials = small_libraries(),
          // This makes one level of the run's own size.
          .shortest_trial = 3 * kFirstDuration};
}

}  // namespace eastsim
