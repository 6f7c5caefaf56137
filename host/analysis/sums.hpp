// Reads the tallies of a point's replicas, and adds them up.
#pragma once

#include "analysis/statistics/jackknife.hpp"
#include "model/setup/point.hpp"

namespace eastsim {

/// The jackknife of a point's tallies of Role::summed, over the replicas that are finished.
stats::Jackknife sum_tallies(const Point& point, const Reader& read);

/// The times that one replica has taken to pass one of its targets. A censored passage is kNone.
std::vector<double> passage_times(const core::SpinJob& job, Tallies tallies, std::uint32_t target);

}  // namespace eastsim
