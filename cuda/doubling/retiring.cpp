#include "cuda/doubling/retiring.hpp"

#include <utility>

namespace eastsim::doubling::device {

void Retiring::retire(std::span<const Participant> all, Launcher& launcher) {
  struct Thinning {
    Resident& resident;
    DeviceLevel& source;
    double offset;
  };
  std::vector<Thinning> thinnings;
  std::size_t records = 0;
  for (const Participant& one : all) {
    Resident& resident = *one.resident;
    const auto [drops_last, to_thin] =
        retirement_of(resident.levels, resident.state().library.summary.place_of(one.round.level()),
                      resident.recipe);
    if (drops_last) {
      resident.spare_thin = std::move(resident.levels.back());
      resident.levels.pop_back();
    }
    if (!to_thin) continue;
    thinnings.push_back({resident, resident.levels[*to_thin], one.round.thinning_offset()});
    records += resident.recipe.thinned_records();
  }
  if (thinnings.empty()) return;

  // Each record has two masses and a pair of sizes.
  std::uint64_t* const numbers = launcher.numbers_to_scan(3 * records);
  std::uint64_t* next = numbers;
  Totals* on_device = launcher.fresh_totals(thinnings.size());
  table_.tasks.clear();
  for (const auto& [resident, source, offset] : thinnings) {
    const std::uint32_t count = resident.recipe.thinned_records();
    resident.spare_thin.resize(count);
    table_.tasks.push_back({{count},
                            source.view(),
                            offset,
                            resident.spare_thin.target(next),
                            next + std::size_t{2} * count,
                            on_device++});
    next += std::size_t{3} * count;
  }
  table_.upload();
  launcher.launch(thinning_kernel(), table_, ThinningTask::Pass::draw);
  launcher.scan(numbers, 3 * records);
  launcher.launch(thinning_kernel(), table_, ThinningTask::Pass::cumulate);

  const std::vector<Totals> totals = launcher.download_totals(thinnings.size());
  for (std::size_t i = 0; i < thinnings.size(); ++i) {
    DeviceLevel& thinned = thinnings[i].resident.spare_thin;
    thinned.steps.resize(totals[i].others);
    thinned.spins.resize(totals[i].spins);
    table_.tasks[i].target = thinned.target(table_.tasks[i].target.masses);
  }
  table_.upload();
  launcher.launch(thinning_kernel(), table_, ThinningTask::Pass::copy);
  for (const auto& [resident, source, offset] : thinnings)
    resident.spare_whole = std::exchange(source, std::exchange(resident.spare_thin, {}));
}

}  // namespace eastsim::doubling::device
