// The part of an error that scatter cannot show. Where few events were counted, a sample that
// happens to have too few also has too small a scatter, and with none it has no scatter at all.
#pragma once

#include "analysis/statistics/jackknife.hpp"

namespace eastsim::stats {

/// From so many independent events on, the scatter is the whole error.
inline constexpr double kManyEvents = 30;

/// What to add, in quadrature, to the error of a positive sum. An event adds about `size` to it, or
/// more if the scatter says so. For k events the two make 1 + sqrt(k + 3/4) events, which is the
/// distance to Poisson's upper limit at one standard error; the addition fades out at kManyEvents.
double unseen_error(const Estimate& sum, double size);

/// How many trials come out alike at once, where that outcome is the rare one.
struct Clusters {
  double of_hits = 1;
  double of_misses = 1;
};

/// The same for the share of some trials that are hits, which is rare near both 0 and 1.
double unseen_in_share(const Estimate& share, double trials, Clusters clusters = {});

/// For a mean of about so many exponential variates, whose own scatter cannot be trusted while they
/// are few. A variance over n replicas is like (n - 1) / 2 of them. The error is then at least the
/// distance to the upper limit at one standard error.
Estimate as_mean_of_exponentials(const Estimate& mean, double count);

/// An error that does not exist stays so.
Estimate widened(const Estimate& estimate, double unseen);

inline Estimate as_sum(const Estimate& sum, double size = 0) {
  return widened(sum, unseen_error(sum, size));
}

inline Estimate as_share(const Estimate& share, double trials, Clusters clusters = {}) {
  return widened(share, unseen_in_share(share, trials, clusters));
}

}  // namespace eastsim::stats
