// The part of an error that scatter cannot show. Where few events were counted, a sample that
// happens to have too few also has too small a scatter, and with none it has no scatter at all.
#pragma once

#include "analysis/statistics/jackknife.hpp"

namespace eastsim::stats {

/// With at least this many independent events, the scatter is the whole error.
inline constexpr double kManyEvents = 30;

/// The error to add in quadrature to that of a positive sum. One event adds about `size` to the
/// sum, or more if the scatter shows so. For k events, the two errors together come to 1 + sqrt(k +
/// 3/4) events, which is the distance to Poisson's upper limit at one standard error. The addition
/// fades out at kManyEvents.
double unseen_error(const Estimate& sum, double size);

/// How many trials have the same outcome together, when that outcome is the rare one. For example,
/// neighbouring spins may all stay unflipped together.
struct Clusters {
  double of_hits = 1;
  double of_misses = 1;
};

/// The same as unseen_error(), for the share of trials that are hits. Events are rare when that
/// share is near 0, and also when it is near 1.
double unseen_in_share(const Estimate& share, double trials, Clusters clusters = {});

/// Widens the error of a mean of about `count` exponential variates, whose own scatter cannot be
/// trusted while they are few. The error becomes at least the distance to the upper limit at one
/// standard error. A variance over n replicas behaves like (n - 1) / 2 such variates.
Estimate as_mean_of_exponentials(const Estimate& mean, double count);

/// Adds `unseen` to the error in quadrature. An error that is kNone stays kNone.
Estimate widened(const Estimate& estimate, double unseen);

inline Estimate as_sum(const Estimate& sum, double size = 0) {
  return widened(sum, unseen_error(sum, size));
}

inline Estimate as_share(const Estimate& share, double trials, Clusters clusters = {}) {
  return widened(share, unseen_in_share(share, trials, clusters));
}

}  // namespace eastsim::stats
