// What every library of a point stands on: the exact zones.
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

  /// A chain here has no far end, so nothing narrows its basin.
  static zones::TableParameters parameters_of(const Setup& setup) {
    return {setup.eps, setup.method.option(zones::kStatesFlag), core::kWidestZone};
  }

  [[nodiscard]] const zones::TableParameters& parameters() const { return tables_->parameters(); }
  [[nodiscard]] std::uint32_t width() const { return tables_->view().widest; }

  /// Of the widest zone.
  [[nodiscard]] double mean_exit() const { return mean_exit_; }

  /// It points into these levels, and into `views`, which it fills.
  [[nodiscard]] Library library_with(const std::vector<LevelTables>& levels,
                                     std::vector<Level>& views) const;

 private:
  std::shared_ptr<const zones::Tables> tables_;
  double mean_exit_ = 0;
  std::vector<std::uint64_t> early_cells_;
  BriefRuns brief_{};
};

}  // namespace eastsim::replay
