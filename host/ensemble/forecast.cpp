#include "ensemble/forecast.hpp"

#include <algorithm>
#include <cmath>

#include "cpu/cpu.hpp"

namespace eastsim {
namespace {

constexpr double kTreeEventSeconds = 70e-9;
constexpr double kSuperdomainStepSeconds = 90e-9;
/// A lane engine with a single segment to run is this slow.
constexpr double kLoneLaneEventSeconds = 70e-9;
constexpr double kProgramBytes = 40e6;

double lane_event_seconds() {
  static const std::string target = cpu::vector_target();
  return target.starts_with("avx512") ? 4e-9 : target == "avx2" ? 8e-9 : 20e-9;
}

}  // namespace

double segments_of(const Model& model) {
  return model.is_chain() ? std::ceil(model.chain().sites / 64.0) : 1;
}

double replica_seconds(const Model& model, Algorithm algorithm) {
  const auto samples = static_cast<double>(model.samples());
  const double keeping = 2e-6 + 2e-8 * static_cast<double>(model.tally_size());
  if (!model.is_chain()) {
    return keeping + model.expected_events * kSuperdomainStepSeconds +
           3e-9 * samples * model.superdomains().size;
  }
  const core::ChainJob job = model.chain();
  const bool in_lanes = algorithm == Algorithm::lanes && job.watch != core::Watch::every_flip;
  return keeping + job.sites * 3e-9 + samples * segments_of(model) * 2e-7 +
         model.expected_events * (in_lanes ? lane_event_seconds() : kTreeEventSeconds);
}

double replica_bytes(const Model& model) { return static_cast<double>(model.bytes()) + 200; }

Forecast forecast(const std::vector<Point>& points, const std::vector<Missing>& missing,
                  Algorithm algorithm, unsigned threads) {
  std::vector<double> replicas(points.size());
  for (const Missing& part : missing)
    replicas[part.point] += static_cast<double>(part.range.size());
  Forecast result;
  double longest_replica = 0;
  for (std::size_t i = 0; i < points.size(); ++i) {
    const Model& model = points[i].model;
    const double each = replica_seconds(model, algorithm);
    result.table.rows.push_back(
        row_of(points[i].name, replicas[i], model.samples(), model.schedule[model.samples() - 1],
               rounded(replicas[i] * model.expected_events, 2), rounded(replicas[i] * each, 2)));
    if (replicas[i] == 0) continue;
    result.seconds += replicas[i] * each / threads;
    const double alone = model.expected_events * kLoneLaneEventSeconds / segments_of(model);
    longest_replica = std::max(longest_replica, algorithm == Algorithm::lanes ? alone : each);
    // A checkpoint or a batch file is put together in memory, beside the replicas themselves.
    const double bytes = replica_bytes(model);
    const double at_once = std::min(replicas[i], threads * std::ceil(kBatchBytes / bytes));
    result.memory = std::max(result.memory, 3 * at_once * bytes);
  }
  result.seconds = std::max(result.seconds, longest_replica);
  result.memory += kProgramBytes;
  return result;
}

}  // namespace eastsim
