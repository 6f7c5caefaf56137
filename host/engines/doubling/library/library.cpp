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

double chance_short_of(std::int64_t distance, const Draft& draft) {
  const float front = core::doubling::rounded_front(2 * distance);
  double all = 0;
  double short_of = 0;
  for (std::size_t i = 0; i < draft.weights.size(); ++i) {
    all += draft.weights[i];
    short_of += draft.level.records[i].front < front ? draft.weights[i] : 0;
  }
  return short_of / all;
}

/// Interpolates -ln(chance) linearly in time, between a level and the one of twice its duration.
double time_of_one_over_e(double duration, double chance_before, double chance_after) {
  const auto hazard = [](double chance) {
    return -std::numbers::ln2 * core::binary_logarithm(std::max(chance, 1e-300));
  };
  return duration *
         (1 + (1 - hazard(chance_before)) / (hazard(chance_after) - hazard(chance_before)));
}

}  // namespace

void Library::add(LevelMaker& maker, const Recipe& recipe, std::int64_t yardstick) {
  const Balance& balance = maker.last_balance();
  summary.imbalance += balance.variance;
  summary.is_complete = static_cast<std::int32_t>(
      up_density(recipe.eps) * static_cast<double>(balance.median_reach) >= kMostDomainsInRecord);
  // The chance is of no interest until the median reach is near the yardstick.
  if (summary.exit_time == 0 && 8 * balance.median_reach >= yardstick) {
    const double chance = chance_short_of(yardstick, maker.made());
    if (chance * std::numbers::e < 1)
      summary.exit_time =
          time_of_one_over_e(duration_of(summary.top), summary.short_of_yardstick, chance);
    summary.short_of_yardstick = chance;
  }
  ++summary.top;
  levels.push_front(maker.exchange({}));
}

void Library::retire_below(int index, const Recipe& recipe, core::Key key, LevelMaker& maker) {
  const auto first = static_cast<std::size_t>(summary.top - index);
  Level spare;
  if (levels.size() > first + recipe.resolution.kept_levels) {
    spare = std::move(levels.back());
    levels.pop_back();
  }
  const std::size_t oldest_whole = first + recipe.resolution.whole_levels;
  const std::uint32_t fewer = recipe.records / 4;
  if (oldest_whole >= levels.size() || levels[oldest_whole].records.size() == fewer) return;
  thin(levels[oldest_whole], fewer, core::doubling::fraction_of(key.value), spare);
  maker.exchange(std::exchange(levels[oldest_whole], std::move(spare)));
}

std::vector<LevelView> Library::views_from(int index, const Resolution& resolution) const {
  EASTSIM_EXPECT(index <= summary.top);
  std::vector<LevelView> views;
  const auto first = static_cast<std::size_t>(summary.top - index);
  for (std::size_t i = first; i < levels.size() && views.size() < resolution.kept_levels; ++i)
    views.push_back(levels[i].view());
  EASTSIM_ASSERT(views.size() == std::min<std::size_t>(index + 1, resolution.kept_levels));
  return views;
}

}  // namespace eastsim::doubling
