// The share of sites that can never flip. Only a graph, or a rule that can need several up-spins,
// has such sites.
#pragma once

#include "analysis/sums.hpp"
#include "base/row.hpp"

namespace eastsim {

/// The estimate is empty if the model can have no such sites, or if its rule is not monotone.
stats::Estimate blocked_share(const Point& point, const stats::Jackknife& sums);

/// The least value that P1 (for Count::persistent_up) or P0 can ever fall to, because of blocked
/// sites. The point needs a sample at t = 0.
double persistence_floor(const Point& point, const stats::Jackknife& sums, core::Count which);

/// Returns a warning if each replica is either blocked or free as a whole, and one of the two kinds
/// is so rare that the errors of the other columns cannot be trusted.
std::vector<std::string> blocking_advice(const Point& point, const stats::Jackknife& sums);

/// Appends the columns blocked and blocked_err, if the model may have such sites.
Table with_blocked(Table summary, const Point& point, const stats::Jackknife& sums);
/// Appends those two columns empty, unless the summary has them already.
Table with_blocked_columns(const Table& summary);

}  // namespace eastsim
