// What follows from a ring's counts of spins, with errors that hold where those counts are small.
#pragma once

#include "analysis/statistics/rare.hpp"
#include "analysis/sums.hpp"

namespace eastsim {

/// Over all replicas.
double sites_in_all(const Point& point, const stats::Jackknife& sums);

/// Whether every replica is still in the starting state that was given.
bool is_given_state(const Point& point, std::uint32_t sample);

struct Density {
  stats::Estimate estimate;
  double unseen;  ///< the part of its error that stats::unseen_error() gives
};
Density density_at(const Point& point, const stats::Jackknife& sums, std::uint32_t sample);

/// The last down-spins to flip in equilibrium are the far ends of long domains. Those are 1/c long,
/// and the one that a given spin lies in twice that.
double unflipped_cluster(const Point& point);

/// What one event adds to chi4 or S4: a first flip, or a cluster that is left where most have gone.
double least_susceptibility(const Point& point, const stats::Jackknife& sums, bool most_flipped);

/// C, P1 and P0 at a sample of a ring whose sample 0 is at time 0.
struct Relaxation {
  stats::Estimate correlation, persistent_up, persistent_down;
};
Relaxation relaxation_at(const Point& point, const stats::Jackknife& sums, std::uint32_t sample);

/// The same three, from one set of sums.
struct RelaxationValues {
  double correlation, persistent_up, persistent_down;
};
RelaxationValues relaxation_in(const core::SpinJob& job, double eps, const stats::Sums& sums,
                               std::uint32_t sample);

/// The least error of the density from a time on, as the shift in ln t that would make it.
double least_error_in_time(const Point& point, const stats::Jackknife& sums, double from);

}  // namespace eastsim
