#include "engines/doubling/library/library.hpp"

#include <algorithm>
#include <numbers>

#include "eastsim/core/zone_tables/tables.hpp"
#include "engines/doubling/library/thinning.hpp"
#include "model/scales.hpp"

namespace eastsim::doubling {
namespace {

/// A library stops growing when its median record reaches this many equilibrium domains.
constexpr double kMostDomainsInRecord = 2;

/// Interpolates -ln(chance) linearly in time, between a level and the one of twice its duration.
double time_of_one_over_e(double duration, double chance_before, double chance_after) {
  const auto hazard = [](double chance) {
    return -std::numbers::ln2 * core::binary_logarithm(std::max(chance, 1e-300));
  };
  return duration *
         (1 + (1 - hazard(chance_before)) / (hazard(chance_after) - hazard(chance_before)));
}

}  // namespace

void Library::Summary::add(const LevelReport& report, const Recipe& recipe) {
  const Balance& balance = report.balance;
  imbalance += balance.variance;
  is_complete = static_cast<std::int32_t>(
      up_density(recipe.eps) * static_cast<double>(balance.median_reach) >= kMostDomainsInRecord);
  if (exit_time == 0) {
    const double chance = report.short_of_yardstick;
    if (chance * std::numbers::e < 1)
      exit_time = time_of_one_over_e(duration_of(top), short_of_yardstick, chance);
    short_of_yardstick = chance;
  }
  ++top;
}

void Library::add(LevelMaker& maker, const Recipe& recipe) {
  levels.push_front(maker.exchange({}));
  summary.add(maker.report(), recipe);
}

void Library::retire_below(int index, const Recipe& recipe, double offset, LevelMaker& maker) {
  const auto [drops_last, to_thin] = retirement_of(levels, summary.place_of(index), recipe);
  Level spare;
  if (drops_last) {
    spare = std::move(levels.back());
    levels.pop_back();
  }
  if (!to_thin) return;
  thin(levels[*to_thin], recipe.thinned_records(), offset, spare);
  maker.exchange(std::exchange(levels[*to_thin], std::move(spare)));
}

}  // namespace eastsim::doubling
