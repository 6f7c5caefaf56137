#include "engines/replay/library/shape.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "base/text.hpp"
#include "engines/traits.hpp"
#include "model/time_scales.hpp"

namespace eastsim::replay {
namespace {

constexpr std::uint32_t kWidthsInLevel = 32;

/// The widest level, in lengths of an equilibrium domain. A wider one would cost more than it
/// saves.
constexpr double kWidestLevel = 0.8;

/// Each level has this share of the records of the one below, since it costs more and adds only as
/// much to the scatter.
constexpr double kFewerRecords = 0.8;

std::uint32_t widest_of(const Setup& setup) {
  const core::SpinJob job = setup.spin_job();
  const double reach = rounded(deep_reach(setup.eps, setup.workload.horizon / 4), 2);
  const auto widest = static_cast<std::uint32_t>(std::min(reach, kWidestLevel / setup.eps));
  // Timing a passage through part of a level is as much work as recording that level.
  return job.stop == core::Stop::at_passage ? std::min(widest, std::bit_floor(job.sites() - 1))
                                            : widest;
}

}  // namespace

std::vector<LevelShape> levels_of(const Setup& setup, std::uint32_t basin_width) {
  const std::uint32_t widest = widest_of(setup);
  std::vector<LevelShape> levels;
  double records = setup.method.option(kRecordsFlag);
  for (std::uint32_t narrower = std::bit_floor(basin_width); narrower < widest; narrower *= 2) {
    const std::uint32_t step = std::max(1U, narrower / kWidthsInLevel);
    const std::uint32_t count = (std::min(widest - narrower, narrower) + step - 1) / step;
    levels.push_back({{narrower, static_cast<std::uint32_t>(std::countr_zero(step)), count},
                      static_cast<std::uint32_t>(std::ceil(records))});
    records *= kFewerRecords;
  }
  return levels;
}

double variance_of_one_record(const Setup& setup) {
  const double levels = std::max(1.0, std::log2(std::max(1U, widest_of(setup)) / 8.0));
  // This is a fit. A level of M records adds this value over M to the variance of the logarithm.
  const double variance_in_level = 0.65 * std::pow(1e-3 / setup.eps, 0.15);
  const double over_lowest = (std::pow(kFewerRecords, -levels) - 1) / (1 / kFewerRecords - 1);
  return variance_in_level * over_lowest;
}

std::uint32_t usual_records(const Setup& setup) {
  const double records = variance_of_one_record(setup) / (0.2 * 0.2);
  return static_cast<std::uint32_t>(std::clamp<double>(rounded(records, 2), 200, kMostRecords));
}

double lead_in(const Setup& setup) {
  const double reach = deep_reach(setup.eps, setup.end());
  return rounded(16 + 4 * reach + 12 * std::min(reach, 1 + 1 / setup.eps), 2);
}

std::uint32_t tail_of(const core::SpinJob& job) {
  return std::max(job.get<core::DomainLengths>().longest, job.get<core::FlippedPairs>().distances);
}

}  // namespace eastsim::replay
