// The memory of one level of records.
#pragma once

#include <cstdint>
#include <span>
#include <tuple>
#include <vector>

#include "eastsim/core/engines/doubling/level.hpp"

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

  /// Gives each record a chance in proportion to its weight.
  void assign(std::span<const double> weights);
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

  [[nodiscard]] std::span<const std::int64_t> spins_of(const Record& record) const {
    return {spins.data() + record.first_spin, record.spins};
  }
  [[nodiscard]] LevelView view() const {
    return {records.data(), steps.data(), spins.data(), plain.view(), tilted.view()};
  }
};

/// A level whose records are not yet sorted and have no chances, with the weight of each.
struct Draft {
  Level level;
  std::vector<double> weights;
};

}  // namespace eastsim::doubling
