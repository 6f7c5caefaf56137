#include "run/forecast.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "engines/registry.hpp"
#include "platform/launch.hpp"

namespace eastsim {
namespace {

constexpr double kProgramBytes = 40e6;

/// A tally makes about one row. These are over what one of domains.csv takes.
struct RowCost {
  double length = 1;
  double work = 1;       ///< for each block of the jackknife
  double reading = 1.5;  ///< for each replica
};

RowCost row_cost(const std::string& field) {
  if (field == "overlaps") return {3.5, 70};
  if (field == "flipped_pairs") return {1, 30};
  if (field == "uptime") return {1, 1, 50};
  return {};
}

/// Analysis runs on one thread, and a point at a time.
struct AnalysisCost {
  AnalysisCost(const Setup& setup, double replicas) {
    const std::size_t width = setup.counted_tallies();
    const double blocks =
        std::min(replicas, static_cast<double>(stats::Jackknife::most_blocks(width)));
    for (const Field& field : setup.fields()) {
      if (field.role == Role::spins) continue;
      const auto tallies = static_cast<double>(field.size());
      const RowCost row = row_cost(field.name);
      seconds +=
          tallies * (2.5e-7 * row.length + 4e-9 * (row.work * blocks + row.reading * replicas));
      disk += tallies * row.length * (replicas > 1 ? 45 : 28);
      kept_memory += tallies * row.length * 300;
    }
    memory = 8 * static_cast<double>(width) * (blocks + 4);
  }

  double seconds = 0, disk = 0, memory = 0;
  double kept_memory = 0;  ///< of its rows, for a caller that keeps the tables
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

double replica_bytes(const Setup& setup) {
  return static_cast<double>(setup.bytes()) + cost_of(setup).state_bytes + 200;
}

double library_peak_bytes(const Setup& setup) { return 2.2 * replica_bytes(setup); }

Forecast forecast(const Plan& plan, const std::vector<Point>& points,
                  const std::vector<MissingReplicas>& missing, unsigned threads,
                  const RunOptions& options) {
  std::vector<double> replicas(points.size());
  for (const MissingReplicas& part : missing)
    replicas[part.point] += static_cast<double>(part.range.size());
  Forecast result;
  for (const EngineOption& option : engine_options())
    result.table.columns.push_back(as_identifier(option.parameter.name));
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
    const double each = cost.seconds;
    const bool builds = replicas[i] != 0 && built.emplace(setup.eps, cost.table_seconds).second;
    const double tables = builds ? cost.table_seconds : 0;
    result.table.rows.push_back(row_of(points[i].name, replicas[i], setup.samples(), setup.end(),
                                       rounded(replicas[i] * cost.events, 2),
                                       rounded(replicas[i] * each + tables, 2), engine));
    for (const EngineOption& option : engine_options()) {
      std::uint32_t most = 0;
      for (const Method& method : methods)
        most = std::max(most, method.option(option.parameter.name));
      result.table.rows.back().emplace_back(most != 0 ? 1.0 * most : kNone);
    }
    if (replicas[i] == 0) continue;
    result.seconds += (replicas[i] * each + tables) / threads;
    longest_replica = std::max(longest_replica, cost.seconds_alone + tables / threads);
    // A checkpoint or a batch file is put together in memory, beside the replicas themselves.
    const double bytes = replica_bytes(setup);
    // A thread has one library at a time.
    const double held =
        has_libraries(methods[0].engine)
            ? std::min(memory_limit(),
                       std::min<double>(replicas[i], threads) * library_peak_bytes(setup))
            : 3 * std::min(replicas[i], threads * std::ceil(kBatchBytes / bytes)) * bytes;
    const double working = std::min<double>(threads, replicas[i]) * cost.thread_bytes;
    result.memory = std::max(result.memory, held + working + cost.table_bytes);
  }
  result.seconds = std::max(result.seconds, longest_replica);
  add_analysis(plan, points, options, result);
  result.memory += kProgramBytes;
  return result;
}

}  // namespace eastsim
