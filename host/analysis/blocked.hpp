// The share of sites that can never flip, which only a rule with a threshold has.
#pragma once

#include "analysis/sums.hpp"
#include "base/row.hpp"

namespace eastsim {

/// Empty without a threshold.
stats::Estimate blocked_share(const Point& point, const stats::Jackknife& sums);

/// The least that P1, for Count::persistent_up, or else P0 can fall to. It needs a sample at t = 0.
double persistence_floor(const Point& point, const stats::Jackknife& sums, core::Count which);

/// A warning if replicas are blocked or free as a whole, and one kind is too rare for the errors of
/// any other column.
std::vector<std::string> blocking_advice(const Point& point, const stats::Jackknife& sums);

/// Under a threshold, appends the columns blocked and blocked_err. Otherwise it changes nothing.
Table with_blocked(Table summary, const Point& point, const stats::Jackknife& sums);
/// Appends those two columns empty, unless the summary has them already.
Table with_blocked_columns(const Table& summary);

/// For an experiment that writes summary.csv only under a threshold: that table, or none.
std::vector<Table> summary_if_blocked(const Table& summary);

}  // namespace eastsim
