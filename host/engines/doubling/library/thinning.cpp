#include "engines/doubling/library/thinning.hpp"

namespace eastsim::doubling {

void thin(const Level& level, std::uint32_t records, double offset, Level& thinned) {
  constexpr double kTilt = 0.6;
  constexpr std::uint32_t kLookAhead = 16;
  const LevelView view = level.view();
  std::vector<core::doubling::Draw> draws(records);
  std::vector<double> weights(records);
  thinned.records.clear();
  thinned.steps.clear();
  thinned.spins.clear();
  double whole_weight = 0;
  double tilted_weight = 0;
  // Each record is copied a little after it is looked up, so that its steps have arrived.
  for (std::uint32_t ahead = 0; ahead < records + kLookAhead; ++ahead) {
    if (ahead < records)
      draws[ahead] = core::doubling::Ticket(view, (ahead + offset) / records, kTilt).look_up();
    if (ahead < kLookAhead) continue;
    const core::doubling::Draw& draw = draws[ahead - kLookAhead];
    Record& record = thinned.records.emplace_back(*draw.record);
    record.first_step = static_cast<std::uint32_t>(thinned.steps.size());
    record.first_spin = static_cast<std::uint32_t>(thinned.spins.size());
    thinned.steps.insert(thinned.steps.end(), draw.steps, draw.steps + record.steps);
    thinned.spins.insert(thinned.spins.end(), draw.spins, draw.spins + record.spins);
    weights[ahead - kLookAhead] = draw.likelihood_ratio;
    whole_weight += draw.likelihood_ratio;
    tilted_weight += draw.likelihood_ratio * record.boost;
  }
  thinned.plain.assign(weights);
  for (std::uint32_t i = 0; i < records; ++i) {
    thinned.records[i].boost *= whole_weight / tilted_weight;
    weights[i] *= thinned.records[i].boost;
  }
  thinned.tilted.assign(weights);
}

}  // namespace eastsim::doubling
