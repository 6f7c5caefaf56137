#include "run/preview.hpp"

#include "plan/terms.hpp"
#include "run/announcement.hpp"
#include "run/preparation.hpp"

namespace eastsim {
namespace {

Preview preview_in_eps(const Request& request, const RunOptions& options, Cluster& cluster) {
  const unsigned ranks = cluster.in_world().count;
  const Plan asked = agree_on_run(cluster, request, options, true);
  const ShardIndex shard = shard_of(options);
  Hardware hardware = hardware_for(asked, options, cluster, true);
  const Plan plan = work_for(request, options);
  const std::vector<Point> points = points_of(plan, request.seed);
  hardware = fit_for(points, hardware, cluster.on_node());
  Forecast cost =
      forecast(plan, points, find_missing(store::Folder(options.out), plan, points, shard),
               hardware.threads * ranks, options);
  advise(request, plan, points, options);
  const EpsTerms terms = terms_of(plan);
  return {terms.reworded(heading_of(plan, points, hardware, ranks)),
          terms.reworded(estimate_text(cost, hardware) +
                         (cost.seconds > kDay ? ", which is more than a day" : "") +
                         shortcut_text(request, cost, hardware.threads * ranks, options)),
          cost.table, in_users_terms(cost.table, plan)};
}

}  // namespace

Preview preview(const Request& request, const RunOptions& options, Cluster& cluster) {
  const EpsTerms terms(given_values(request.settings));
  return terms.with_reworded_errors(
      [&] { return preview_in_eps(request, terms.rewording(options), cluster); });
}

}  // namespace eastsim
