#include "analysis/blocked.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "analysis/spin_counts.hpp"

#include "model/geometry.hpp"
#include "model/graphs/bethe.hpp"

namespace eastsim {
namespace {

/// Where blocking is decided in many places independently, each place holds about this many sites
/// at most.
constexpr double kLocalBlock = 64;

constexpr double kFewestOfAKind = 10;

/// Whether chance could carry a random regular graph across the transition of the Bethe lattice.
bool is_near_transition(const Point& point) {
  constexpr double kStandardDeviations = 4;
  const core::SpinJob job = point.setup.spin_job();
  const double density = point.setup.start_density;
  const double margin = kStandardDeviations * std::sqrt(density * (1 - density) / job.sites());
  const auto is_blocked_at = [&](double value) {
    return blocked_share_of_tree(job.lattice.greatest_degree, job.rule.fewest_contributors(),
                                 std::clamp(value, 0.0, 1.0)) > 1e-4;
  };
  return is_blocked_at(density - margin) != is_blocked_at(density + margin);
}

/// Whether a replica counts as a single trial. It usually does, because one droplet can free a
/// whole torus, and one path round the torus can block most of it. Where nothing is known of a
/// model, that is the safe assumption.
bool is_all_or_nothing(const Point& point, const stats::Sums& sums) {
  const core::SpinJob job = point.setup.spin_job();
  if (job.graph.is_random) return is_near_transition(point);
  if (job.rule.is_tabulated_on(job.lattice)) return true;
  return !job.rule.is_directed() ? job.rule.is_met_from_behind(job.lattice)
                                 : sums[job.get<core::BlockedSites>().any()] < sums.replicas();
}

/// Whether some replicas are free, and the others are blocked for a large part.
bool shows_both_kinds(const core::SpinJob& job, const stats::Sums& sums) {
  const auto& blocked = job.get<core::BlockedSites>();
  return sums[blocked.any()] < sums.replicas() &&
         sums[blocked.up()] + sums[blocked.down()] > 0.1 * job.sites() * sums[blocked.any()];
}

bool has_blocked(const Table& summary) {
  return std::ranges::count(summary.columns, "blocked") != 0;
}

}  // namespace

stats::Estimate blocked_share(const Point& point, const stats::Jackknife& sums) {
  const core::SpinJob job = point.setup.spin_job();
  const auto& blocked = job.get<core::BlockedSites>();
  if (blocked.starts == 0) return {};
  const stats::Estimate share = sums.estimate([&](const stats::Sums& s) {
    return (s.mean(blocked.up()) + s.mean(blocked.down())) / job.sites();
  });
  if (job.rule.is_soft() || !point.setup.start_spins.empty()) return share;
  const double together =
      std::min(1.0 * job.sites(), is_all_or_nothing(point, sums.sums()) ? HUGE_VAL : kLocalBlock);
  return stats::as_share(share, sites_in_all(point, sums), {together, together});
}

double persistence_floor(const Point& point, const stats::Jackknife& sums, core::Count which) {
  const core::SpinJob job = point.setup.spin_job();
  const auto& blocked = job.get<core::BlockedSites>();
  if (blocked.starts == 0) return 0;
  return sums.sums()[which == core::Count::persistent_up ? blocked.up() : blocked.down()] /
         sums.sums()[job.count(which, 0)];
}

std::vector<std::string> blocking_advice(const Point& point, const stats::Jackknife& sums) {
  const core::SpinJob job = point.setup.spin_job();
  if (job.get<core::BlockedSites>().starts == 0 || !is_all_or_nothing(point, sums.sums()))
    return {};
  if (job.rule.is_tabulated_on(job.lattice) && !job.graph.is_random &&
      !shows_both_kinds(job, sums.sums()))
    return {};
  const double blocked = sums.sums()[job.get<core::BlockedSites>().any()];
  const double free = sums.sums().replicas() - blocked;
  if (blocked == 0 || std::min(blocked, free) >= kFewestOfAKind) return {};
  return {fmt::format(
      "a {} is blocked or free as a whole, and under {} replicas are {}, so the errors of the "
      "curves can be too small; take more --replicas or --sites",
      shape_name(job.lattice), kFewestOfAKind, blocked < free ? "blocked" : "free")};
}

Table with_blocked(Table summary, const Point& point, const stats::Jackknife& sums) {
  if (const core::SpinJob job = point.setup.spin_job(); !job.rule.may_block(job.lattice))
    return summary;
  summary = with_blocked_columns(summary);
  const stats::Estimate share = blocked_share(point, sums);
  for (std::vector<Cell>& row : summary.rows) {
    row[column_index(summary.columns, "blocked")] = share.value;
    row[column_index(summary.columns, "blocked_err")] = share.error;
  }
  return summary;
}

Table with_blocked_columns(const Table& summary) {
  std::vector<std::string> columns = summary.columns;
  if (!has_blocked(summary)) columns.insert(columns.end(), {"blocked", "blocked_err"});
  return with_columns(summary, columns);
}

}  // namespace eastsim
