// Shares the tilted draws out among the strata of a level.
//
// What matters later is rare now. A tilted draw therefore takes each stratum with a chance that
// hardly depends on its weight, down to the weight of the records that open the next octave.
#pragma once

#include <span>
#include <vector>

#include "eastsim/core/engines/doubling/weighing.hpp"

namespace eastsim::doubling {

using core::doubling::StratumSums;

struct StrataShares {
  std::vector<double> boosts;  ///< The Record::boost of each stratum.
  double whole_weight;
  double short_of_yardstick;  ///< The chance that a record has not reached the yardstick.
};

StrataShares shares_of(std::span<const StratumSums> sums, std::int64_t median_reach,
                       double up_density);

}  // namespace eastsim::doubling
