// Makes the next level of many libraries at once.
#pragma once

#include <span>

#include "cuda/doubling/launcher.hpp"
#include "cuda/doubling/resident.hpp"

namespace eastsim::doubling::device {

/// A key has the number of its library above that of its stratum.
inline constexpr std::size_t kMostLibraries = 1U << (32 - core::doubling::Strata::kBits);

/// Keeps its working memory from level to level.
class Growth {
 public:
  /// No library changes unless all have their new level.
  void grow(std::span<Participant* const> growing, Launcher& launcher);

 private:
  void lay_out(std::span<Participant* const> growing, Launcher& launcher);
  std::vector<Totals> compose(std::span<Participant* const> growing, Launcher& launcher);
  /// These two each fill in a part of the reports.
  void balance(std::span<Participant* const> growing, const std::vector<Totals>& totals,
               Launcher& launcher);
  void stratify(std::span<Participant* const> growing, Launcher& launcher);

  TaskTable<GrowthTask> table_;
  std::vector<LevelReport> reports_;
  std::size_t records_ = 0;  ///< Those of all tasks.

  gpu::Buffer<Record> drafts_;
  gpu::Buffer<double> weights_, sorted_weights_, factors_, boosts_;
  gpu::Buffer<std::uint32_t> keys_, order_;
  gpu::Buffer<std::uint64_t> ordinals_;
  gpu::Buffer<SiteBinSums> bins_;
  gpu::Buffer<core::doubling::StratumSums> strata_;
};

}  // namespace eastsim::doubling::device
