// The memory of one level of records.
#pragma once

#include <cstdint>
#include <span>
#include <tuple>
#include <vector>

#include "eastsim/core/engines/doubling/chances.hpp"

namespace eastsim::doubling {

using core::doubling::LevelView;
using core::doubling::LibraryView;
using core::doubling::Record;
using core::doubling::Resolution;
using core::doubling::Step;

/// The arrays of a core::doubling::Distribution.
struct Chances {
  std::vector<std::uint32_t> cumulative;
  std::vector<std::uint32_t> guide;

  /// What a checkpoint holds.
  static auto members(auto& self) { return std::tie(self.cumulative, self.guide); }

  [[nodiscard]] core::doubling::Distribution view() const;
};

struct Level {
  std::vector<Record> records;
  std::vector<Step> steps;
  std::vector<std::int64_t> spins;
  Chances plain, tilted;

  /// What a checkpoint holds.
  static auto members(auto& self) {
    return std::tie(self.records, self.steps, self.spins, self.plain, self.tilted);
  }

  /// Gives each record chances in proportion to its masses, and returns their sums.
  core::doubling::Masses assign_chances(std::span<const core::doubling::Masses> masses);

  [[nodiscard]] std::size_t size() const { return records.size(); }
  [[nodiscard]] std::span<const Step> steps_of(const Record& record) const {
    return {steps.data() + record.first_step, record.steps};
  }
  [[nodiscard]] std::span<const std::int64_t> spins_of(const Record& record) const {
    return {spins.data() + record.first_spin, record.spins};
  }
  [[nodiscard]] LevelView view() const {
    return {records.data(), steps.data(), spins.data(), plain.view(), tilted.view()};
  }
};

/// Throws if a level cannot hold so many steps or up-spins.
void check_level_size(std::uint64_t items);

/// Whether every draw from two levels gives the same, wherever they keep their steps and spins.
bool same_records(const Level& a, const Level& b);

/// A level whose records are not yet sorted and have no chances, with the weight of each.
struct Draft {
  Level level;
  std::vector<double> weights;
};

}  // namespace eastsim::doubling
