#include "run/preparation.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engines/registry.hpp"
#include "experiments/sweep_analysis.hpp"
#include "plan/combinations.hpp"
#include "plan/idle_flags.hpp"
#include "run/schedule/cluster/gpu_shares.hpp"
#include "store/claim.hpp"

namespace eastsim {
namespace {

constexpr unsigned kMostShards = 1'000'000;

/// The seconds of the whole request, however much of it has been done. Tables are left out, because
/// no GPU builds them.
double core_seconds_of(const Plan& plan) {
  const auto [seed, replicas] = *plan.replicas.begin();
  double seconds = 0;
  for (const Point& point : points_of(plan, seed)) {
    const Cost cost = cost_of(point.setup);
    seconds += std::max(cost.seconds * static_cast<double>(replicas), cost.seconds_alone);
  }
  return seconds;
}

/// Names what keeps a plan on the CPU, or returns nothing.
std::string part_without_kernels(const Plan& plan) {
  if (study_of(plan, plan.settings())->points(0).front().setup.records_flips())
    return plan.experiment;
  return plan.engine != "auto" && !engine_named(plan.engine).has_kernels()
             ? "--engine " + plan.engine
             : "";
}

}  // namespace

ShardIndex shard_of(const RunOptions& options) {
  if (options.shard >= options.shards || options.shards > kMostShards) {
    throw BadInput(
        fmt::format("--shard takes I/N with I from 0 to N - 1, and N up to {}; got {}/{}",
                    kMostShards, options.shard, options.shards));
  }
  return {options.shard, options.shards};
}

Continuation continuing(const std::optional<Plan>& stored, const Request& request,
                        const RunOptions& options) {
  const bool gpu_only = options.backend == "cuda";
  if (stored) return continuation_of(*stored, request, gpu_only, store::Folder(options.out).name());
  const Plan plan = make_plan(request, gpu_only);
  return {plan, plan};
}

Hardware hardware_for(const Plan& asked, const RunOptions& options, Cluster& cluster,
                      bool dry_run) {
  const double core_seconds = core_seconds_of(asked) / cluster.in_world().count;
  Hardware hardware;
  // Ranks that work together have to agree on who takes which GPU, before any of them begins.
  const bool may_survey_later = !dry_run && cluster.in_world().count == 1;
  cluster.together([&] {
    hardware = choose_hardware(options, cluster.on_node(), core_seconds, may_survey_later);
  });
  hardware.devices = share_of(hardware.devices, cluster);
  cluster.together([&] {
    Hardware fitted = hardware;
    if (const std::string part = part_without_kernels(asked);
        !part.empty() && (options.backend == "cuda" || !options.devices.empty()))
      fitted.warnings.push_back(part + " has no GPU kernels, so it runs on the CPU");
    if (asked.engine != "auto" && engine_named(asked.engine).large_replicas)
      fitted = fit_for(points_of(asked, asked.replicas.begin()->first), fitted, cluster.on_node());
    for (const std::string& warning : fitted.warnings) tell(options.on_warning, warning);
  });
  return hardware;
}

void advise(const Request& request, const Plan& plan, const std::vector<Point>& points,
            const RunOptions& options) {
  for (const auto& warnings : {idle_flags(request, plan, points), advice_on(plan)}) {
    for (const std::string& warning : warnings) tell(options.on_warning, warning);
  }
}

Plan agree_on_run(Cluster& cluster, const Request& request, const RunOptions& options,
                  bool dry_run) {
  if (cluster.in_world().count > 1)
    cluster.agree_on({{"their build", version() + read_file("/proc/self/exe")}});
  Plan plan;
  cluster.together([&] { plan = make_plan(request); });
  if (cluster.in_world().count == 1) return plan;
  std::map<std::string, std::string> flags{
      {"the command", plan.experiment},
      {"--dry-run", dry_run ? "yes" : "no"},
      {"--engine",
       plan.engine + (options.backend == "cuda" && plan.engine == "auto" ? " on cuda" : "")},
      {"--seed", std::to_string(request.seed)},
      {"--replicas", std::to_string(plan.replicas.begin()->second)},
      {"--shard", fmt::format("{}/{}", options.shard, options.shards)},
      {"--out", store::Folder(options.out).full_name()}};
  for (const auto& [name, value] : plan.options) flags["--" + name] = std::to_string(value);
  for (const auto& [name, values] : plan.settings().numbers) flags["--" + name] = list_text(values);
  for (const auto& [name, word] : plan.settings().words) flags["--" + name] = word;
  std::string combinations;
  for (const Settings& combination : plan.combinations)
    combinations += combination_name(plan, combination) + ' ';
  flags["--sweep"] = digest(combinations);
  cluster.agree_on(flags);
  return plan;
}

Plan work_for(const Request& request, const RunOptions& options) {
  return continuing(options.out.empty() ? std::nullopt : stored_plan(store::Folder(options.out)),
                    request, options)
      .work;
}

}  // namespace eastsim
