// The share of sites that can never flip, which only a rule with a threshold has.
#pragma once

#include "plan/experiment.hpp"

namespace eastsim {

/// Empty without a threshold.
stats::Estimate blocked_share(const Point& point, const stats::Jackknife& sums);

/// The least that P1, for Count::persistent_up, or else P0 can fall to. It needs a sample at t = 0.
double persistence_floor(const Point& point, const stats::Jackknife& sums, core::Count which);

/// A warning if replicas are blocked or free as a whole, and one kind is too rare for the errors of
/// any other column.
std::vector<std::string> blocking_advice(const Point& point, const stats::Jackknife& sums);

/// With a threshold, it gains the columns blocked and blocked_err.
Table with_blocked(Table summary, const Point& point, const stats::Jackknife& sums);

/// Without one, it gains them empty.
Table with_blocked_columns(Table summary);

/// For an experiment whose summary is a table of its own only if it has those columns.
Analysis summary_if_blocked(const Table& summary);

}  // namespace eastsim
