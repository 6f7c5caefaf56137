#include "cuda/doubling/growth.hpp"

#include <algorithm>
#include <utility>

#include "engines/audit.hpp"
#include "engines/doubling/library/strata.hpp"
#include "model/scales.hpp"

namespace eastsim::doubling::device {

void Growth::lay_out(std::span<Participant* const> growing, Launcher& launcher) {
  records_ = 0;
  for (const Participant* one : growing) records_ += one->resident->recipe.records;
  drafts_.reserve(records_);
  weights_.reserve(records_);
  sorted_weights_.reserve(records_);
  keys_.reserve(records_);
  order_.reserve(records_);
  ordinals_.reserve(records_ + 1);
  std::uint64_t* masses = launcher.numbers_to_scan(2 * records_);

  table_.tasks.clear();
  std::size_t first = 0;
  for (const Participant* one : growing) {
    const Recipe& recipe = one->resident->recipe;
    const DeviceLevel& longest = one->resident->levels.front();
    DeviceLevel& level = one->resident->spare_whole;
    level.resize(recipe.records);
    level.steps.buffer.reserve(longest.steps.size + longest.steps.size / 8);
    level.spins.buffer.reserve(longest.spins.size + longest.spins.size / 8);

    const auto number = static_cast<std::uint32_t>(table_.tasks.size());
    table_.tasks.push_back({.tiling = {recipe.records},
                            .job = recipe.job_for(one->library, one->round.level_key()),
                            .yardstick = recipe.yardstick,
                            .target = level.target(masses + 2 * first),
                            .drafts = drafts_.data() + first,
                            .weights = weights_.data() + first,
                            .first_key = number << core::doubling::Strata::kBits,
                            .keys = keys_.data() + first,
                            .order = order_.data() + first,
                            .sorted_weights = sorted_weights_.data() + first,
                            .ordinals = ordinals_.data() + first});
    first += recipe.records;
  }
}

// The launch is done again if a thread has outgrown its room, or a level its arrays.
std::vector<Totals> Growth::compose(std::span<Participant* const> growing, Launcher& launcher) {
  for (;;) {
    Totals* on_device = launcher.fresh_totals(growing.size());
    for (std::size_t i = 0; i < growing.size(); ++i) {
      GrowthTask& task = table_.tasks[i];
      const DeviceLevel& level = growing[i]->resident->spare_whole;
      task.target = level.target(task.target.masses);
      task.step_room = level.steps.buffer.size();
      task.spin_room = level.spins.buffer.size();
      task.totals = on_device + i;
    }
    table_.upload();
    launcher.launch_in_rooms(composing_kernel(), table_, GrowthTask::Pass::compose);

    std::vector<Totals> totals = launcher.download_totals(growing.size());
    bool is_whole = !launcher.enlarges_rooms(totals);
    for (std::size_t i = 0; i < growing.size(); ++i) {
      const GrowthTask& task = table_.tasks[i];
      is_whole =
          is_whole && totals[i].others <= task.step_room && totals[i].spins <= task.spin_room;
      check_level_size(std::max(totals[i].others, totals[i].spins));
      growing[i]->resident->spare_whole.steps.resize(totals[i].others);
      growing[i]->resident->spare_whole.spins.resize(totals[i].spins);
    }
    if (is_whole) return totals;
  }
}

void Growth::balance(std::span<Participant* const> growing, const std::vector<Totals>& totals,
                     Launcher& launcher) {
  std::vector<std::size_t> firsts{0};
  for (const Totals& one : totals) {
    const auto front = core::same_bits<float>(static_cast<std::uint32_t>(one.farthest_front));
    firsts.push_back(firsts.back() + core::doubling::site_bins_up_to(front));
  }
  bins_.assign_zeros(firsts.back());
  factors_.reserve(firsts.back());
  for (std::size_t i = 0; i < growing.size(); ++i) {
    table_.tasks[i].bins = bins_.data() + firsts[i];
    table_.tasks[i].factors = factors_.data() + firsts[i];
  }
  table_.upload();
  launcher.launch(weighing_kernel(), table_, GrowthTask::Pass::admit_to_bins);
  launcher.launch(weighing_kernel(), table_, GrowthTask::Pass::add_to_bins);

  const std::vector<SiteBinSums> bins = bins_.download(0, firsts.back());
  std::vector<double> factors;
  for (std::size_t i = 0; i < growing.size(); ++i) {
    const Recipe& recipe = growing[i]->resident->recipe;
    const Balance& found = reports_[i].balance = balance_of(
        std::span(bins).subspan(firsts[i], firsts[i + 1] - firsts[i]), up_density(recipe.eps));
    factors.insert(factors.end(), found.factors.begin(), found.factors.end());
    table_.tasks[i].strata = {found.median_reach, recipe.splits_octave_ends};
  }
  factors_.assign(factors);
  table_.upload();
  launcher.launch(weighing_kernel(), table_, GrowthTask::Pass::balance);
}

void Growth::stratify(std::span<Participant* const> growing, Launcher& launcher) {
  launcher.sort_by_key(keys_.data(), order_.data(), records_);
  launcher.launch(weighing_kernel(), table_, GrowthTask::Pass::gather);
  launcher.scan(ordinals_.data(), records_);

  const std::uint64_t count = ordinals_.download(records_, records_ + 1).front();
  if (count > records_) throw WrongResults("it has counted more strata than records");
  strata_.assign_zeros(count);
  boosts_.reserve(count);
  for (GrowthTask& task : table_.tasks) {
    task.all_strata = strata_.data();
    task.all_boosts = boosts_.data();
  }
  table_.upload();
  launcher.launch(weighing_kernel(), table_, GrowthTask::Pass::admit_to_strata);
  launcher.launch(weighing_kernel(), table_, GrowthTask::Pass::add_to_strata);

  const std::vector<StratumSums> strata = strata_.download(0, count);
  std::vector<double> boosts;
  for (std::size_t i = 0; i < growing.size(); ++i) {
    const Recipe& recipe = growing[i]->resident->recipe;
    const auto own = std::ranges::equal_range(strata, i, {}, [](const StratumSums& sums) {
      return sums.stratum >> core::doubling::Strata::kBits;
    });
    const StrataShares shares = shares_of({own.begin(), own.end()},
                                          reports_[i].balance.median_reach, up_density(recipe.eps));
    boosts.insert(boosts.end(), shares.boosts.begin(), shares.boosts.end());
    reports_[i].short_of_yardstick = shares.short_of_yardstick;
    table_.tasks[i].weight_scale = recipe.records / shares.whole_weight;
  }
  boosts_.assign(boosts);
  table_.upload();
  launcher.launch(weighing_kernel(), table_, GrowthTask::Pass::weigh);
  launcher.scan(table_.tasks.front().target.masses, 2 * records_);
  launcher.launch(weighing_kernel(), table_, GrowthTask::Pass::cumulate);
  launcher.launch(weighing_kernel(), table_, GrowthTask::Pass::guide);
}

void Growth::grow(std::span<Participant* const> growing, Launcher& launcher) {
  if (growing.empty()) return;
  EASTSIM_EXPECT(growing.size() <= kMostLibraries);
  reports_.assign(growing.size(), {});
  lay_out(growing, launcher);
  const std::vector<Totals> totals = compose(growing, launcher);
  balance(growing, totals, launcher);
  stratify(growing, launcher);

  for (std::size_t i = 0; i < growing.size(); ++i) {
    Resident& resident = *growing[i]->resident;
    reports_[i].draws = totals[i].draws;
    resident.levels.push_front(std::exchange(resident.spare_whole, {}));
    resident.state().library.summary.add(reports_[i], resident.recipe);
    growing[i]->round.count_level(reports_[i]);
  }
}

}  // namespace eastsim::doubling::device
