#include "engines/doubling/library/weigher.hpp"

#include <algorithm>
#include <array>
#include <numeric>

#include "engines/doubling/library/strata.hpp"
#include "model/scales.hpp"

namespace eastsim::doubling {
namespace {

using core::doubling::PlainUpdates;
using core::doubling::Strata;

core::doubling::WeightedRecord weighted(const Draft& draft, std::size_t index) {
  const Record& record = draft.level.records[index];
  return {record, draft.level.spins.data() + record.first_spin, draft.weights[index]};
}

Balance balance(Draft& draft, double up_density) {
  const std::size_t count = draft.weights.size();
  std::vector<SiteBinSums> bins(core::doubling::site_bins_up_to(
      std::ranges::max(draft.level.records, {}, &Record::front).front));
  for (std::size_t i = 0; i < count; ++i)
    admit_to_bins<PlainUpdates>(weighted(draft, i), bins.data());
  for (std::size_t i = 0; i < count; ++i)
    add_to_bins<PlainUpdates>(weighted(draft, i), bins.data());

  Balance result = balance_of(bins, up_density);
  for (std::size_t i = 0; i < count; ++i)
    draft.weights[i] = balanced_weight(weighted(draft, i), result.factors.data());
  return result;
}

}  // namespace

// A radix sort in two passes, which keeps the order within a stratum.
void Weigher::sort(Draft& draft, const Strata& strata) {
  constexpr std::uint32_t kDigits = 1U << (Strata::kBits + 1) / 2;
  std::vector<Record>& records = draft.level.records;
  entries_.resize(records.size());
  spare_entries_.resize(records.size());

  std::array<std::uint32_t, kDigits> low{};
  std::array<std::uint32_t, kDigits> high{};
  for (std::uint32_t i = 0; i < records.size(); ++i) {
    const std::uint32_t stratum = strata.of(weighted(draft, i));
    entries_[i] = {stratum, i};
    ++low[stratum % kDigits];
    ++high[stratum / kDigits];
  }
  std::exclusive_scan(low.begin(), low.end(), low.begin(), 0U);
  std::exclusive_scan(high.begin(), high.end(), high.begin(), 0U);
  for (const Entry& entry : entries_) spare_entries_[low[entry.stratum % kDigits]++] = entry;
  for (const Entry& entry : spare_entries_) entries_[high[entry.stratum / kDigits]++] = entry;

  spare_records_.resize(records.size());
  spare_weights_.resize(records.size());
  for (std::size_t i = 0; i < records.size(); ++i) {
    spare_records_[i] = records[entries_[i].record];
    spare_weights_[i] = draft.weights[entries_[i].record];
  }
  records.swap(spare_records_);
  draft.weights.swap(spare_weights_);
}

LevelReport Weigher::weigh(Draft& draft, const Recipe& recipe) {
  const double c = up_density(recipe.eps);
  LevelReport report{balance(draft, c)};
  sort(draft, Strata(report.balance.median_reach, recipe.splits_octave_ends));

  const std::size_t count = entries_.size();
  std::vector<StratumSums> strata;
  for (std::size_t first = 0, end = 0; first < count; first = end) {
    StratumSums sums{entries_[first].stratum, {}, 0};
    for (; end < count && entries_[end].stratum == sums.stratum; ++end)
      sums.weight.admit<PlainUpdates>(draft.weights[end]);
    for (std::size_t i = first; i < end; ++i)
      sums.add<PlainUpdates>(weighted(draft, i), recipe.yardstick);
    strata.push_back(sums);
  }
  const StrataShares shares = shares_of(strata, report.balance.median_reach, c);
  report.short_of_yardstick = shares.short_of_yardstick;

  const double scale = static_cast<double>(count) / shares.whole_weight;
  masses_.resize(count);
  for (std::size_t i = 0, stratum = 0; i < count; ++i) {
    stratum += static_cast<std::size_t>(entries_[i].stratum != strata[stratum].stratum);
    draft.level.records[i].boost = shares.boosts[stratum];
    masses_[i] = core::doubling::Masses::of(draft.weights[i] * scale, shares.boosts[stratum]);
  }
  draft.level.assign_chances(masses_);
  return report;
}

}  // namespace eastsim::doubling
