#include "engine/costs.hpp"

#include <algorithm>
#include <cmath>

namespace eastsim {
namespace {

constexpr double kTreeEventSeconds = 60e-9;
constexpr double kSuperdomainStepSeconds = 90e-9;
constexpr double kLaneEventSeconds = 6e-9;
/// A lane engine with a single segment to run is this slow.
constexpr double kLoneLaneEventSeconds = 70e-9;
constexpr double kSegmentsToFill = 1024;

double segments_of(const Model& model) { return std::ceil(model.chain().sites / 64.0); }

/// For the start, the samples and the files.
double keeping_seconds(const Model& model) {
  const auto samples = static_cast<double>(model.samples());
  const double files = 2e-6 + 2e-8 * static_cast<double>(model.tally_size());
  if (!model.is_chain()) return files + 3e-9 * samples * model.superdomains().size;
  return files + model.chain().sites * 3e-9 + samples * segments_of(model) * 2e-7;
}

}  // namespace

Cost tree_cost(const Model& model) {
  const double each = model.is_chain() ? kTreeEventSeconds : kSuperdomainStepSeconds;
  const double seconds = keeping_seconds(model) + model.expected_events * each;
  return {model.expected_events, seconds, seconds};
}

Cost lanes_cost(const Model& model) {
  const double events = model.expected_events;
  const bool interrupted = model.chain().watch == core::Watch::every_flip;
  return {events,
          keeping_seconds(model) + events * (interrupted ? kTreeEventSeconds : kLaneEventSeconds),
          events * kLoneLaneEventSeconds / segments_of(model),
          kSegmentsToFill / segments_of(model)};
}

}  // namespace eastsim
