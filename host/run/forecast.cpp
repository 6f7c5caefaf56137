#include "run/forecast.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "analysis/statistics/jackknife.hpp"
#include "base/row.hpp"
#include "engines/registry.hpp"
#include "model/setup/flip_blocks.hpp"
#include "platform/launch.hpp"
#include "platform/resources.hpp"
#include "run/schedule/batch.hpp"

namespace eastsim {
namespace {

constexpr double kProgramBytes = 40e6;
/// A file takes up whole blocks of the disk.
constexpr double kLeastFileBytes = 4096;

/// Analysis runs on one thread, and a point at a time.
struct AnalysisCost {
  AnalysisCost(const Setup& setup, double replicas) {
    const std::size_t width = setup.counted_tallies();
    const double blocks =
        std::min(replicas, static_cast<double>(stats::Jackknife::most_blocks(width)));
    for (const Field& field : setup.fields()) {
      if (field.role == Role::spins) continue;
      const auto tallies = static_cast<double>(field.size());
      const core::TallyCost& row = field.cost;
      seconds +=
          tallies * (2.5e-7 * row.length + 4e-9 * (row.work * blocks + row.reading * replicas));
      disk += tallies * row.length * (replicas > 1 ? 45 : 28);
      kept_memory += tallies * row.length * 300;
    }
    memory = 8 * static_cast<double>(width) * (blocks + 4);
  }

  double seconds = 0, disk = 0, memory = 0;
  double kept_memory = 0;  ///< The memory of its rows, for a caller that keeps the tables.
};

void add_analysis(const Plan& plan, const std::vector<Point>& points, const RunOptions& options,
                  Forecast& total) {
  double most = 0;
  double kept = 0;
  for (const Point& point : points) {
    const AnalysisCost cost(point.setup, static_cast<double>(plan.replicas.begin()->second));
    total.seconds += cost.seconds;
    total.table_disk += cost.disk;
    most = std::max(most, cost.memory);
    if (options.keep_tables) kept += cost.kept_memory;
  }
  total.disk += total.table_disk;
  total.memory = std::max(total.memory, most + kept);
}

}  // namespace

Forecast forecast(const Plan& plan, const std::vector<Point>& points,
                  const std::vector<MissingReplicas>& missing, unsigned threads,
                  const RunOptions& options) {
  std::vector<double> replicas(points.size());
  for (const MissingReplicas& part : missing)
    replicas[part.point] += static_cast<double>(part.range.size());
  Forecast result;
  std::map<std::string, std::string> option_columns;
  for (const EngineOption& option : engine_options()) {
    const std::string& flag = option.parameter.name;
    result.table.columns.push_back(option_columns[flag] = as_identifier(flag));
  }
  double longest_replica = 0;
  std::set<std::pair<double, double>> built;
  for (std::size_t i = 0; i < points.size(); ++i) {
    const Setup& setup = points[i].setup;
    const Cost cost = cost_of(setup);
    const std::vector<Method> methods = setup.methods();
    const bool uniform =
        std::ranges::count(methods, methods[0].engine, &Method::engine) == std::ssize(methods);
    const std::string engine = uniform ? methods[0].engine : "mixed";
    const auto counted = static_cast<double>(setup.counted_tallies());
    result.disk += replicas[i] * (counted + 8 * static_cast<double>(setup.tallies_of(Role::spins)));
    if (setup.saves_flips())
      result.flips_disk +=
          replicas[i] * (kLeastFileBytes + kUsualFlipBytes * setup.workload.events);
    const double each = cost.seconds;
    const bool builds = replicas[i] != 0 && built.emplace(setup.eps, cost.table_seconds).second;
    const double tables = builds ? cost.table_seconds : 0;
    Row row{{"point", points[i].name},
            {"replicas", replicas[i]},
            {"samples", setup.samples()},
            {"end", setup.end()},
            {"events", rounded(replicas[i] * cost.events, 2)},
            {"core_seconds", rounded(replicas[i] * each + tables, 2)},
            {"engine", engine}};
    for (const EngineOption& option : engine_options()) {
      std::uint32_t most = 0;
      for (const Method& method : methods)
        most = std::max(most, method.option(option.parameter.name));
      if (most != 0) row.emplace_back(option_columns.at(option.parameter.name), most);
    }
    add_row(result.table, row);
    if (replicas[i] == 0) continue;
    result.seconds += (replicas[i] * each + tables) / threads;
    longest_replica = std::max(longest_replica, cost.seconds_alone + tables / threads);
    // A checkpoint or a batch file is put together in memory, beside the replicas themselves.
    const double bytes = replica_bytes(setup);
    // A thread holds only one large replica at a time.
    const std::optional<double> large = large_replica_bytes(setup);
    const double held =
        large ? std::min(memory_limit(), std::min<double>(replicas[i], threads) * *large)
              : 3 * std::min(replicas[i], threads * std::ceil(kBatchBytes / bytes)) * bytes;
    // A new checkpoint is written before the old one is removed.
    const double under_way = large ? held / *large * bytes : held / 3;
    result.checkpoint_disk = std::max(result.checkpoint_disk, 2 * under_way);
    const double working = std::min<double>(threads, replicas[i]) * cost.thread_bytes;
    result.memory = std::max(result.memory, held + working + cost.table_bytes);
  }
  result.seconds = std::max(result.seconds, longest_replica);
  add_analysis(plan, points, options, result);
  result.memory += kProgramBytes;
  result.disk += result.flips_disk;
  return result;
}

}  // namespace eastsim
