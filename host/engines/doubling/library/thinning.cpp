#include "engines/doubling/library/thinning.hpp"

namespace eastsim::doubling {

void thin(const Level& level, std::uint32_t records, double offset, Level& thinned) {
  constexpr std::uint32_t kLookAhead = 16;
  const LevelView view = level.view();
  std::vector<core::doubling::Draw> draws(records);
  std::vector<core::doubling::Masses> masses(records);
  thinned.records.clear();
  thinned.steps.clear();
  thinned.spins.clear();
  // Each record is copied a little after it is looked up, so that its steps have arrived.
  for (std::uint32_t ahead = 0; ahead < records + kLookAhead; ++ahead) {
    if (ahead < records) draws[ahead] = draw_for_thinning(view, ahead, records, offset);
    if (ahead < kLookAhead) continue;
    const core::doubling::Draw& draw = draws[ahead - kLookAhead];
    Record& record = thinned.records.emplace_back(*draw.record);
    record.first_step = static_cast<std::uint32_t>(thinned.steps.size());
    record.first_spin = static_cast<std::uint32_t>(thinned.spins.size());
    thinned.steps.insert(thinned.steps.end(), draw.steps, draw.steps + record.steps);
    thinned.spins.insert(thinned.spins.end(), draw.spins, draw.spins + record.spins);
    masses[ahead - kLookAhead] = core::doubling::Masses::of(draw.likelihood_ratio, record.boost);
  }

  const core::doubling::Masses all = thinned.assign_chances(masses);
  for (Record& record : thinned.records) record.boost = thinned_boost(record.boost, all);
}

}  // namespace eastsim::doubling
