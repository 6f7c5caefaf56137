// The exact zones, on which every library of a point is built.
#pragma once

#include <memory>
#include <vector>

#include "engines/replay/library/state.hpp"
#include "zone_tables/tables.hpp"

namespace eastsim::replay {

class ExactZones {
 public:
  ExactZones(const zones::TableParameters& parameters, const zones::ProgressCallback& progress);
  ExactZones(const ExactZones&) = delete;
  ExactZones& operator=(const ExactZones&) = delete;

  /// Replay's chain has no far end, so its zones may be as wide as any.
  static zones::TableParameters parameters_of(const Setup& setup) {
    return {setup.eps, setup.method.option(zones::kStatesFlag), core::kWidestZone};
  }

  [[nodiscard]] const zones::TableParameters& parameters() const { return tables_->parameters(); }
  [[nodiscard]] std::uint32_t width() const { return tables_->view().widest; }

  /// The mean exit time of the widest exact zone.
  [[nodiscard]] double mean_exit() const { return mean_exit_; }

  /// A library of these zones and these levels. The result points into `levels`, and into `views`,
  /// which this call fills.
  [[nodiscard]] Library library_with(const std::vector<LevelTables>& levels,
                                     std::vector<Level>& views) const;

 private:
  std::shared_ptr<const zones::Tables> tables_;
  double mean_exit_ = 0;
  std::vector<std::uint64_t> early_cells_;
  BriefRuns brief_{};
};

}  // namespace eastsim::replay
