// Corrects the weights of a level by a fact that is known exactly: a site that has had a legal ring
// is up with the probability c. Without this, the errors of the levels would compound.
#pragma once

#include <span>
#include <vector>

#include "eastsim/core/engines/doubling/weighing.hpp"

namespace eastsim::doubling {

using core::doubling::SiteBinSums;

struct Balance {
  std::int64_t median_reach = 0;
  /// The weighted number of up-spins before the correction, over the number that is expected.
  double mean = 0;
  /// The same ratio is taken in each bin of sites. This is the mean square of its relative error.
  double variance = 0;
  std::vector<double> factors = {};  ///< What an up-spin in each bin multiplies a weight by.
};

Balance balance_of(std::span<const SiteBinSums> sums, double up_density);

}  // namespace eastsim::doubling
