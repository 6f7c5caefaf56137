#include "engines/doubling/work.hpp"

#include <algorithm>
#include <cmath>

#include "engines/doubling/chain.hpp"
#include "engines/doubling/library/library.hpp"
#include "engines/traits.hpp"
#include "model/scales.hpp"
#include "model/setup/listed_chain.hpp"
#include "model/time_scales.hpp"

namespace eastsim::doubling {
namespace {

constexpr double kRecordSeconds = 450e-9;
constexpr double kDrawsInRecord = 3.3;
constexpr double kPlainDrawSeconds = 55e-9;
constexpr double kSampledSpinSeconds = 25e-9;
constexpr double kPairOfIntervalsSeconds = 30e-9;

/// An up-spin, its intervals and its place at the start, with the copies that a span makes.
constexpr double kBytesInAnchor = 48;

/// A library is complete after about this many relaxation times, and its last level is then used
/// again and again.
constexpr double kLongestLevel = 5;

/// A record has more steps the nearer its reach is to an equilibrium domain.
double bytes_in_record(double domains) {
  return 48 + 8 * (10 + 22 * std::pow(std::min(domains, 2.0), 0.3));
}

/// A GPU has a warp for every 32 records, but that warp waits for the host between launches.
constexpr double kRecordsForBusyWarp = 128;

struct Work {
  double draws = 0;
  double seconds = 0;
  double bytes = 0;
};

/// `anchors(time)` is the number of up-spins that a span at this time has to sweep.
template <class Anchors>
double draws_in_whole_spans(double eps, double end, const Anchors& anchors) {
  const double longest = kLongestLevel * coldest_relaxation_time(eps);
  // Every fourth level stands for the three after it.
  double draws = 0;
  for (int level = 0; level <= level_for(std::min(end, longest)); level += 4)
    draws += 4 * anchors(duration_of(level));
  return draws + 8 * anchors(end) * (1 + end / longest);
}

Work passage_work(const Setup& setup, double end) {
  const double passages = setup.spin_job().get<core::PassageSamples>().passages;
  const auto anchors = [&](double time) {
    return passages * (1 + setup.eps * coldest_reach(setup.eps, time) / 2);
  };
  const double draws = draws_in_whole_spans(setup.eps, end, anchors);
  return {draws, draws * kPlainDrawSeconds, kBytesInAnchor * anchors(end)};
}

Work chain_work(const Setup& setup) {
  const ChainExtent extent = extent_of(setup);
  const auto sites = static_cast<double>(extent.last_site - extent.clamp);
  const auto anchors = [&](double time) {
    return 1 + sites * coldest_density(setup.eps, setup.start_density, time);
  };
  // About a hundred of the samples stand for all.
  const std::size_t stride = 1 + setup.samples() / 100;
  double sampled = 0;
  for (std::size_t sample = 0; sample < setup.samples(); sample += stride)
    sampled += static_cast<double>(stride) * anchors(setup.schedule[sample]);
  const double draws = draws_in_whole_spans(setup.eps, setup.end(), anchors) + 2.5 * sampled;

  const double at_start = sites * setup.start_density;
  const auto snapshots = static_cast<double>(setup.marks.size());
  const double counted =
      sampled * (1 + snapshots / 2) + at_start * static_cast<double>(setup.samples()) / 8;
  const double pairs =
      setup.spin_job().get<core::FlippedPairs>().distances == 0
          ? 0
          : sampled * (1 + setup.eps * static_cast<double>(pair_distances_of(setup).back()));
  return {
      draws,
      draws * kPlainDrawSeconds + counted * kSampledSpinSeconds + pairs * kPairOfIntervalsSeconds,
      (kBytesInAnchor + 8 * snapshots) * std::max(at_start, anchors(setup.end()))};
}

/// The time by which nearly all passages have ended, or else the last sample.
double likely_end(const Setup& setup) {
  if (!is_passage(setup)) return setup.end();
  const double distance = setup.sites() + (setup.passage.start_up ? 0 : 1);
  return std::min(setup.end(), 2 * coldest_passage_time(setup.eps, distance));
}

}  // namespace

std::int64_t yardstick_of(const Setup& setup) {
  const double reach = std::min(0.7 / setup.eps, coldest_reach(setup.eps, setup.end() / 10) / 2);
  // It is rounded, so that no difference between maths libraries can move it.
  const auto distance = static_cast<std::int64_t>(std::max(1.0, rounded(reach, 1)));
  return is_passage(setup) ? std::min(distance, static_cast<std::int64_t>(setup.size())) : distance;
}

Cost doubling_cost(const Setup& setup) {
  const double end = likely_end(setup);
  const Work swept = is_passage(setup) ? passage_work(setup, end) : chain_work(setup);
  const double records = setup.method.option(kRecordsFlag);
  const double levels =
      1 + level_for(std::min(end, kLongestLevel * coldest_relaxation_time(setup.eps)));
  const double record_bytes = bytes_in_record(setup.eps * coldest_reach(setup.eps, end));
  const double alone = overhead_seconds(setup) + swept.seconds;
  const Resolution resolution;
  const double held =
      resolution.whole_levels + (resolution.kept_levels - resolution.whole_levels) / 4.0;
  return {.events = levels * records * kDrawsInRecord + swept.draws,
          .seconds = levels * records * kRecordSeconds + alone,
          .seconds_alone = alone,
          .state_bytes = held * records * record_bytes + swept.bytes,
          .thread_bytes = 3 * records * record_bytes,
          .gpu_warps = records / kRecordsForBusyWarp};
}

}  // namespace eastsim::doubling
