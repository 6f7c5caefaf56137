// Sorts the records of a level into strata of similar ones, and gives them their chances.
//
// What matters later is rare now. A tilted draw therefore takes each stratum with a chance that
// hardly depends on its weight, down to the weight of the records that open the next octave.
#pragma once

#include "engines/doubling/library/level.hpp"

namespace eastsim::doubling {

struct StrataShape {
  std::int64_t median_reach;
  bool splits_octave_ends;  ///< See nearness_to_octave_end().
};

/// Keeps its working memory from level to level.
class Stratifier {
 public:
  /// Finishes draft.level, and leaves the weights in the new order of its records.
  void stratify(Draft& draft, const StrataShape& shape, double up_density);

 private:
  struct Entry {
    std::uint32_t stratum, record;
  };

  void sort(Draft& draft, const StrataShape& shape);

  std::vector<Entry> entries_, spare_entries_;
  std::vector<Record> spare_records_;
  std::vector<double> spare_weights_;
};

}  // namespace eastsim::doubling
