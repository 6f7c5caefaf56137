// Corrects the weights of a level by a fact that is known exactly: a site that has had a legal ring
// is up with the probability c. Without this, the errors of the levels would compound.
#pragma once

#include "engines/doubling/library/level.hpp"

namespace eastsim::doubling {

struct Balance {
  std::int64_t median_reach;
  /// The weighted number of up-spins before the correction, over the number that is expected.
  double mean;
  /// The same ratio is taken in each bin of sites. This is the mean square of its relative error.
  double variance;
};

/// Multiplies each weight by a factor for each of the record's up-spins.
Balance balance(Draft& draft, double up_density);

}  // namespace eastsim::doubling
