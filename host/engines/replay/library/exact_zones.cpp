#include "engines/replay/library/exact_zones.hpp"

#include <algorithm>
#include <numeric>

#include "zone_tables/alias.hpp"

namespace eastsim::replay {
namespace {

/// The ratio of the mean exit time to the longest run that counts as brief.
constexpr double kBriefRunsInExit = 128;

/// This is above any factor that core::spread_in_row() returns, and above its inverse.
constexpr double kWidestSpread = 1.3;

}  // namespace

ExactZones::ExactZones(const zones::TableParameters& parameters,
                       const zones::ProgressCallback& progress)
    : tables_(zones::Tables::shared(parameters, progress)) {
  const core::ZoneType& widest = tables_->view().type_for(width() + 1, width() + 1);
  std::vector<double> chances = zones::alias_chances({widest.row_cells, widest.row_count});
  mean_exit_ = std::inner_product(chances.begin(), chances.end(), widest.row_times, 0.0);

  const double longest = mean_exit_ / kBriefRunsInExit;
  const double* late = std::upper_bound(widest.row_times, widest.row_times + widest.row_count,
                                        longest * kWidestSpread);
  chances.resize(static_cast<std::size_t>(late - widest.row_times));
  const double restless = static_cast<double>(~widest.calm) * 0x1p-64;
  const double calm = (1 - restless) * (1 - std::accumulate(chances.begin(), chances.end(), 0.0));
  zones::append_alias(chances, early_cells_);
  brief_ = {longest, -1 / core::binary_logarithm(calm),
            static_cast<std::uint64_t>(std::min(restless / (1 - calm), 1 - 0x1p-53) * 0x1p64),
            early_cells_.data(), static_cast<std::uint32_t>(chances.size())};
}

Library ExactZones::library_with(const std::vector<LevelTables>& levels,
                                 std::vector<Level>& views) const {
  // No frame and no exact zone has nearly so many up-spins.
  std::uint64_t room = 256;
  views.clear();
  for (const LevelTables& level : levels) {
    views.push_back(level.view());
    room = std::max(room, 256 + level.summary.largest_hit);
  }
  return {tables_->view(), brief_, views.data(), static_cast<std::uint32_t>(views.size()),
          static_cast<std::uint32_t>(room)};
}

}  // namespace eastsim::replay
