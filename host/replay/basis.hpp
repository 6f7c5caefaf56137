// What every library of a point stands on: the exact zones.
#pragma once

#include <memory>
#include <vector>

#include "replay/state.hpp"
#include "zones/tables.hpp"

namespace eastsim::replay {

class Basis {
 public:
  Basis(const zones::Recipe& recipe, const zones::Progress& progress);
  Basis(const Basis&) = delete;
  Basis& operator=(const Basis&) = delete;

  /// A chain here has no far end, so nothing narrows its basin.
  static zones::Recipe recipe_of(const Setup& setup) {
    return {setup.eps, setup.method.option(zones::kStatesFlag), core::kWidestZone};
  }

  [[nodiscard]] const zones::Tables& tables() const { return *tables_; }
  [[nodiscard]] const zones::Recipe& recipe() const { return tables_->recipe(); }
  [[nodiscard]] std::uint32_t width() const { return tables_->view().widest; }
  [[nodiscard]] const core::BriefRuns& brief() const { return brief_; }
  /// Of the widest zone.
  [[nodiscard]] double mean_exit() const { return mean_exit_; }

  /// It points into these levels, and into `views`, which it fills.
  [[nodiscard]] core::Library under(const std::vector<LevelTables>& levels,
                                    std::vector<core::Level>& views) const;

 private:
  std::shared_ptr<const zones::Tables> tables_;
  double mean_exit_ = 0;
  std::vector<std::uint64_t> early_cells_;
  core::BriefRuns brief_{};
};

}  // namespace eastsim::replay
