// Turns a draft into a level on the CPU. It balances the weights, sorts the records into strata,
// and gives them their chances.
#pragma once

#include "engines/doubling/library/level.hpp"
#include "engines/doubling/library/recipe.hpp"

namespace eastsim::doubling {

/// Keeps its working memory from level to level.
class Weigher {
 public:
  /// Finishes draft.level. The report has no draws.
  LevelReport weigh(Draft& draft, const Recipe& recipe);

 private:
  struct Entry {
    std::uint32_t stratum, record;
  };

  /// Sorts the draft, and leaves each record's stratum in entries_.
  void sort(Draft& draft, const core::doubling::Strata& strata);

  std::vector<Entry> entries_, spare_entries_;
  std::vector<Record> spare_records_;
  std::vector<double> spare_weights_;
  std::vector<core::doubling::Masses> masses_;
};

}  // namespace eastsim::doubling
