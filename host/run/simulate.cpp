#include "run/simulate.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engines/registry.hpp"
#include "plan/continuation.hpp"
#include "plan/difference.hpp"
#include "plan/idle_flags.hpp"
#include "run/announcement.hpp"
#include "run/results.hpp"
#include "run/schedule/cluster/gpu_shares.hpp"
#include "run/schedule/rounds.hpp"
#include "store/claim.hpp"

namespace eastsim {
namespace {

constexpr unsigned kMostShards = 1'000'000;

ShardIndex shard_of(const RunOptions& options) {
  if (options.shard >= options.shards || options.shards > kMostShards) {
    throw BadInput(
        fmt::format("--shard takes I/N with I from 0 to N - 1, and N up to {}; got {}/{}",
                    kMostShards, options.shard, options.shards));
  }
  return {options.shard, options.shards};
}

std::optional<Difference> difference_in_replicas(const Plan& stored, const Plan& wanted) {
  const auto [seed, replicas] = *wanted.replicas.begin();
  if (stored.replicas.size() != 1 || !stored.replicas.contains(seed)) {
    std::string seeds;
    for (const auto& entry : stored.replicas) {
      seeds += (seeds.empty() ? "" : " merged with ") + std::to_string(entry.first);
    }
    return Difference{"--seed", seeds, std::to_string(seed)};
  }
  if (stored.replicas.at(seed) <= replicas) return std::nullopt;
  return Difference{"--replicas", std::to_string(stored.replicas.at(seed)),
                    std::to_string(replicas)};
}

/// A run goes on with the engine that it began with, and can only grow.
PlanUpdate continuing(const Request& request, const RunOptions& options,
                      const store::Folder& folder) {
  return [&](const std::optional<Plan>& stored) {
    const bool gpu_only = options.backend == "cuda";
    if (!stored) return make_plan(request, gpu_only);
    Plan plan = plan_to_continue(*stored, request, gpu_only);
    std::optional<Difference> differs = difference(*stored, plan);
    if (!differs) differs = difference_in_replicas(*stored, plan);
    if (!differs) return plan;
    const std::string& sweep = experiment_named(stored->experiment).sweep;
    throw BadInput(fmt::format(
        "{} is {} in {}, and {} here; a run can only gain replicas{}, so take a new --out",
        differs->parameter, differs->first, folder.name(), differs->second,
        sweep.empty() ? "" : " and values of --" + sweep));
  };
}

/// Checks that the tables and saved spins will fit on the disk. Batches are not counted, because a
/// time limit may stop them and a full disk does them no harm.
void check_room(const Plan& asked, const Request& request, const RunOptions& options,
                ShardIndex shard) {
  const store::Folder folder(options.out);
  if (options.out.empty()) return;
  std::error_code error;
  fs::path existing = fs::absolute(options.out);
  while (!fs::exists(existing, error)) existing = existing.parent_path();
  const auto free = static_cast<double>(fs::space(existing, error).available);
  const bool saves_spins = has(request.settings, "save-spins");
  const Plan plan = saves_spins ? plan_for(folder, continuing(request, options, folder)) : asked;
  const std::vector<Point> points = points_of(plan, request.seed);
  const Forecast cost = forecast(
      plan, points,
      saves_spins ? find_missing(folder, plan, points, shard) : std::vector<MissingReplicas>(), 1,
      options);
  if (cost.disk <= free) return;
  const bool for_spins = 2 * cost.table_disk < cost.disk;
  throw BadInput(
      fmt::format("{} would take {} on disk, and {} has {} free; take fewer sample times, {}",
                  for_spins ? "--save-spins" : "the tables", bytes_text(cost.disk),
                  in_quotes(existing.string()), bytes_text(free),
                  for_spins ? "--replicas or --sites"
                            : "or a smaller --max-length, --max-distance or --window"));
}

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

/// Chooses the hardware for the points as they are asked for. Every rank must have room before the
/// first writes anything. All ranks must call it.
Hardware hardware_for(const Plan& asked, const RunOptions& options, Cluster& cluster) {
  const double core_seconds = core_seconds_of(asked) / cluster.in_world().count;
  Hardware hardware;
  cluster.together([&] { hardware = choose_hardware(options, cluster.on_node(), core_seconds); });
  hardware.devices = share_of(hardware.devices, cluster);
  cluster.together([&] {
    Hardware fitted = hardware;
    if (asked.engine != "auto" && !engine_named(asked.engine).has_kernels() &&
        (options.backend == "cuda" || !options.devices.empty())) {
      fitted.warnings.push_back(
          fmt::format("--engine {} has no GPU kernels, so it runs on the CPU", asked.engine));
    }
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

/// Returns once all ranks are known to have one valid request.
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
  for (const auto& [name, values] : plan.settings.numbers) flags["--" + name] = list_text(values);
  for (const auto& [name, word] : plan.settings.words) flags["--" + name] = word;
  cluster.agree_on(flags);
  return plan;
}

}  // namespace

Preview preview(const Request& request, const RunOptions& options, Cluster& cluster) {
  const unsigned ranks = cluster.in_world().count;
  const Plan asked = agree_on_run(cluster, request, options, true);
  const ShardIndex shard = shard_of(options);
  Hardware hardware = hardware_for(asked, options, cluster);
  const store::Folder folder(options.out);
  const PlanUpdate update_plan = continuing(request, options, folder);
  const Plan plan = options.out.empty() ? update_plan(std::nullopt) : plan_for(folder, update_plan);
  const std::vector<Point> points = points_of(plan, request.seed);
  hardware = fit_for(points, hardware, cluster.on_node());
  Forecast cost = forecast(plan, points, find_missing(folder, plan, points, shard),
                           hardware.threads * ranks, options);
  advise(request, plan, points, options);
  return {heading_of(plan, points, hardware, ranks),
          estimate_text(cost, hardware) +
              (cost.seconds > kDay ? ", which is more than a day" : "") +
              shortcut_text(request, cost, hardware.threads * ranks, options),
          std::move(cost.table)};
}

Result simulate(const Request& request, const RunOptions& options, Cluster& cluster) {
  const Clock::time_point start = Clock::now();
  const unsigned ranks = cluster.in_world().count;
  const bool first_rank = cluster.in_world().index == 0;
  const Plan asked = agree_on_run(cluster, request, options, false);
  const store::Folder folder(options.out);
  Plan plan;
  ShardIndex shard;
  cluster.together([&] { shard = shard_of(options); });
  Hardware hardware = hardware_for(asked, options, cluster);
  std::vector<Point> points;
  std::optional<FolderClaim> claim;
  cluster.together([&] {
    if (!first_rank) return;
    check_room(asked, request, options, shard);
    plan = claim.emplace(folder, shard, continuing(request, options, folder)).plan();
    points = points_of(plan, request.seed);
    hardware = fit_for(points, hardware, cluster.on_node());
    set_aside_damage(folder, plan, points, shard, options.on_warning);
    const Forecast cost = forecast(plan, points, find_missing(folder, plan, points, shard),
                                   hardware.threads * ranks, options);
    announce(heading_of(plan, points, hardware, ranks), hardware, cost,
             shortcut_text(request, cost, hardware.threads * ranks, options), options);
    advise(request, plan, points, options);
  });
  cluster.together([&] {
    if (!fs::exists(folder.manifest())) {
      throw std::runtime_error(folder.name() + " is not on a file system that all ranks share");
    }
    if (!first_rank) {
      points = points_of(plan_for(folder, continuing(request, options, folder)), request.seed);
      hardware = fit_for(points, hardware, cluster.on_node());
    }
  });
  const RunContext context{folder, std::move(points), request.seed, options.checkpoint_every};
  const WorkOutcome worked = work_in_rounds(
      context, [&] { return find_missing(folder, plan, context.points, shard); }, hardware, options,
      cluster, start);

  Result result;
  cluster.together([&] {
    if (!first_rank) return;
    if (claim->release()) {
      result = publish_run(options);
    } else {
      tell(options.on_note, "other shards are at work, and the last of them will write the tables");
    }
    result.shares = worked.shares;
    result.complete = worked.is_complete;
  });
  result.complete = cluster.gather(result.complete ? "complete" : "").front() == "complete";
  return result;
}

}  // namespace eastsim
