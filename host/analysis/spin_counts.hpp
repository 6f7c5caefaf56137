// The quantities that follow from counts of spins, with errors that hold even if the counts are
// small.
#pragma once

#include "analysis/statistics/rare.hpp"
#include "analysis/sums.hpp"

namespace eastsim {

/// The number of measured sites, summed over the finished replicas.
double sites_in_all(const Point& point, const stats::Jackknife& sums);

/// Whether every replica is still in the starting state that was given.
bool is_given_state(const Point& point, std::uint32_t sample);

struct Density {
  stats::Estimate estimate;
  double unseen;  ///< The part of the error that stats::unseen_error() has added.
};
Density density_at(const Point& point, const stats::Jackknife& sums, std::uint32_t sample);

/// How many down-spins flip together at the end of a relaxation. The last to flip are the far ends
/// of long domains. A domain is 1/c long on average, and the one that holds a given spin is twice
/// that.
double unflipped_cluster(const Point& point);

/// What a single event adds to chi4 or S4. Early on that event is a first flip. Once most spins
/// have flipped, it is a cluster that is left.
double least_susceptibility(const Point& point, const stats::Jackknife& sums, bool most_flipped);

/// C, P1, P0 and the persistence P of all spins, at one sample. Sample 0 of the point has to be at
/// time 0.
struct Relaxation {
  stats::Estimate correlation, persistent_up, persistent_down, persistent;
};
Relaxation relaxation_at(const Point& point, const stats::Jackknife& sums, std::uint32_t sample);

/// The same quantities with no errors, as they follow from one set of sums.
struct RelaxationValues {
  double correlation, persistent_up, persistent_down, persistent;
};
RelaxationValues relaxation_in(const core::SpinJob& job, double eps, const stats::Sums& sums,
                               std::uint32_t sample);

/// C as relaxation_at() estimates it. An engine that counts legal rings has a less noisy estimate
/// than that of relaxation_in().
double correlation_in(const Point& point, const stats::Sums& sums, std::uint32_t sample);

/// Turns the share of all spins that first flip between two times into a density per unit of ln t.
/// `unflipped` is the share that is left at the first time.
stats::Estimate first_flip_density(const Point& point, const stats::Jackknife& sums,
                                   const stats::Estimate& share, double unflipped,
                                   double log_width);

/// Converts the error of the density into the shift in ln t that would cause it, and returns the
/// least such shift from the time `from` on.
double least_error_in_time(const Point& point, const stats::Jackknife& sums, double from);

}  // namespace eastsim
