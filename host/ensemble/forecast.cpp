#include "ensemble/forecast.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "engine/engines.hpp"

namespace eastsim {
namespace {

constexpr double kProgramBytes = 40e6;

}  // namespace

double replica_bytes(const Model& model) { return static_cast<double>(model.bytes()) + 200; }

Forecast forecast(const std::vector<Point>& points, const std::vector<Missing>& missing,
                  unsigned threads) {
  std::vector<double> replicas(points.size());
  for (const Missing& part : missing)
    replicas[part.point] += static_cast<double>(part.range.size());
  Forecast result;
  double longest_replica = 0;
  std::set<std::pair<double, double>> built;
  for (std::size_t i = 0; i < points.size(); ++i) {
    const Model& model = points[i].model;
    const Cost cost = cost_of(model);
    const double each = cost.seconds;
    const bool builds = replicas[i] != 0 && built.emplace(model.eps, cost.table_seconds).second;
    const double tables = builds ? cost.table_seconds : 0;
    result.table.rows.push_back(
        row_of(points[i].name, replicas[i], model.samples(), model.end(),
               rounded(replicas[i] * cost.events, 2), rounded(replicas[i] * each + tables, 2),
               model.method.engine,
               model.method.zone_states != 0 ? 1.0 * model.method.zone_states : kNone));
    if (replicas[i] == 0) continue;
    result.seconds += (replicas[i] * each + tables) / threads;
    longest_replica = std::max(longest_replica, cost.seconds_alone + tables / threads);
    // A checkpoint or a batch file is put together in memory, beside the replicas themselves.
    const double bytes = replica_bytes(model);
    const double at_once = std::min(replicas[i], threads * std::ceil(kBatchBytes / bytes));
    result.memory = std::max(result.memory, 3 * at_once * bytes + cost.table_bytes);
  }
  result.seconds = std::max(result.seconds, longest_replica);
  result.memory += kProgramBytes;
  return result;
}

}  // namespace eastsim
