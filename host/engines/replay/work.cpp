#include "engines/replay/work.hpp"

#include <algorithm>
#include <cmath>

#include "engines/replay/library/shape.hpp"
#include "model/time_scales.hpp"
#include "zone_tables/tables.hpp"

namespace eastsim::replay {
namespace {

/// The draws that it takes to pass a width, and to kill all the helpers afterwards.
double draws_in_exit(double width) { return 12 * std::pow(std::max(1.0, width / 8), 1.2); }

/// The draws that it takes to reach a distance for the first time, while first flips are watched.
double draws_to_reach(double distance) {
  return 14 * std::min(1.0, distance / 64) * draws_in_exit(distance);
}

/// The draws that a spin takes to run for a time, with zones up to a width.
double draws_in_time(double eps, double width, double time) {
  return time / deep_passage_time(eps, width + 1) * draws_in_exit(width);
}

/// A fit to levels from eps = 0.05 down to 2e-4. A hit holds more entries in the cold.
double bytes_in_hit(double eps, double width) {
  const double octaves = std::log2(width / 8);
  const double growth = std::clamp(0.75 * std::pow(0.01 / eps, 0.16), 0.75, 1.7);
  return 40 + 16 * (3.8 + growth * octaves * octaves);
}

/// What a record adds to its level's tape, and to the index of the tape.
constexpr double kBytesOnTape = 550;

/// A level that its records pass quickly sees few helpers, and so makes more records than planned.
double likely_records(const LevelShape& level, double eps, double exits) {
  // In the cold, only the last width of an octave takes much longer to pass than the first.
  if (level.widths.widest() < 2 * level.widths.narrower) exits = std::min(exits, 2.0);
  const double helpers = Tuning().frames_in_exit * exits * eps * level.widths.narrower / 2;
  return std::clamp<double>(kFewestHelpers / helpers, level.records, kMostInLevel);
}

double draws_in_passages(const Setup& setup, double widest) {
  const core::SpinJob job = setup.spin_job();
  const auto draws_to = [&](double distance) {
    const double time = std::min(setup.end(), deep_passage_time(setup.eps, distance));
    const double anchors = 1 + distance * setup.eps / 2;
    return 300 + 4 * draws_in_exit(std::min(widest, distance)) +
           anchors * draws_in_time(setup.eps, widest, time);
  };
  const bool kills = setup.passage.start_up;
  double draws = kills ? 0 : draws_to(job.sites());
  for (const std::uint32_t site : setup.marks)
    draws += kills
                 ? draws_to(site + 1.0)
                 : std::min(draws_in_exit(site + 1.0),
                            draws_to_reach(job.sites()) / static_cast<double>(setup.marks.size()));
  return draws * job.get<core::PassageSamples>().passages;
}

}  // namespace

Work work_of(const Setup& setup) {
  const double eps = setup.eps;
  const std::uint32_t states = setup.method.option(zones::kStatesFlag);
  const std::uint32_t basin_width = states < 64 ? 4 : states < 1024 ? 8 : 16;
  double widest = basin_width;
  Work work;
  for (const LevelShape& level : levels_of(setup, basin_width)) {
    const double exits =
        deep_passage_time(eps, level.widths.widest() + 1.0) / deep_passage_time(eps, widest + 1);
    const double draws = exits * (Tuning().frames_in_exit + draws_in_exit(widest));
    widest = level.widths.widest();
    const double records = likely_records(level, eps, exits);
    work.library_draws += records * (draws + draws_to_reach(widest));
    work.bytes += records * (level.widths.count * bytes_in_hit(eps, widest) + kBytesOnTape);
  }
  const core::SpinJob job = setup.spin_job();
  if (job.stop == core::Stop::at_passage) {
    work.chain_draws = draws_in_passages(setup, widest);

    return work;
  }
  const double sites = job.sites() + lead_in(setup) + tail_of(job);
  const double c = eps / (1 + eps);
  const auto density_at = [&](double time) {
    return long_chain_density(eps, setup.start_density, time);
  };
  const double anchors = sites * density_at(setup.end());
  work.chain_draws = anchors * (draws_in_time(eps, widest, setup.end()) +
                                draws_to_reach(std::min(1 / c, deep_reach(eps, setup.end()))));
  for (const double time : setup.schedule)
    work.chain_draws += sites * density_at(time) * (1 + std::log10(1 + time) / 4);
  work.bytes += 40 * sites * std::max(c, setup.start_density);

  return work;
}

}  // namespace eastsim::replay
