#include "engines/doubling/library/strata.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "engines/doubling/library/bins.hpp"

namespace eastsim::doubling {
namespace {

/// The number of a stratum has three parts: the number of up-spins, the bin of the last one, and
/// the bin of the front. Each bin takes this many bits, which cover eight octaves.
constexpr std::uint32_t kBinBits = 8;
/// A fourth part is nearness_to_octave_end(), where that is wanted.
constexpr std::uint32_t kNearnessBits = 3;
constexpr std::uint32_t kLastBin = (1U << kBinBits) - 1;

/// The most that the strata with 0, 1, 2 and more up-spins get of the tilted draws, in proportion.
constexpr std::array<double, 4> kMostShares{3, 3, 1.5, 0.3};
/// The records that open the next octave are spread over about this many strata.
constexpr double kStrataInOctave = 32;

/// This part of the share of the strata with one up-spin goes by weight. Otherwise the few common
/// ones would get no more records than each of the many rare ones.
constexpr double kShareByWeight = 0.1;

/// All distances below `least` share the bin 0.
template <class Bins>
std::uint32_t bin_from(std::int64_t least, std::int64_t distance) {
  const std::uint32_t lowest = Bins::of(least);
  return std::min(kLastBin, std::max(lowest, Bins::of(distance) + 1) - lowest);
}

// A rare kind of record is lost if it shares a stratum with a common kind. So the front counts even
// for a record with up-spins.
std::uint32_t stratum_of(const Level& level, const Record& record, const StrataShape& shape) {
  const auto front = static_cast<std::int64_t>(record.front);
  const auto nearness = [&](std::uint32_t bin, std::int64_t distance) {
    return shape.splits_octave_ends && bin != 0 ? nearness_to_octave_end(distance) : 0;
  };
  if (record.spins == 0) {
    const std::uint32_t bin = bin_from<FineBins>(shape.median_reach, front);
    return bin << kNearnessBits | nearness(bin, (front + 1) / 2);
  }
  const std::uint32_t spins = std::min<std::uint32_t>(record.spins, kMostShares.size() - 1);
  const std::int64_t last = level.spins_of(record).back();
  const std::uint32_t place = bin_from<FineBins>(least_lasting_site(shape.median_reach), last);
  const std::uint32_t bins =
      (spins << kBinBits | place) << kBinBits | bin_from<CoarseBins>(shape.median_reach, front);
  return bins << kNearnessBits | nearness(place, last);
}

struct Stratum {
  std::size_t end;  ///< One beyond its last record.
  std::uint32_t spins;
  double weight;
  double share = 0;  ///< The chance that a tilted draw takes this stratum.
};

/// `rarity` is about the chance that a record has an up-spin. The next octave of distances is
/// opened by records with about its square for a chance.
void share_out(std::vector<Stratum>& strata, double whole_weight, double rarity) {
  std::array<double, kMostShares.size()> sums{};
  double weight_with_one = 0;
  for (Stratum& stratum : strata) {
    const double chance = stratum.weight / whole_weight;
    stratum.share = std::sqrt(std::min(1.0, kStrataInOctave * chance / (rarity * rarity)));
    sums[stratum.spins] += stratum.share;
    if (stratum.spins == 1) weight_with_one += stratum.weight;
  }
  double all = 0;
  for (Stratum& stratum : strata) {
    if (stratum.spins == 1)
      stratum.share +=
          kShareByWeight * (sums[1] * stratum.weight / weight_with_one - stratum.share);
    stratum.share *= kMostShares[stratum.spins] / std::max(1.0, sums[stratum.spins]);
    all += stratum.share;
  }
  for (Stratum& stratum : strata) stratum.share /= all;
}

}  // namespace

// A radix sort in two passes, which keeps the order within a stratum.
void Stratifier::sort(Draft& draft, const StrataShape& shape) {
  constexpr std::uint32_t kDigitBits = (2 + 2 * kBinBits + kNearnessBits + 1) / 2;
  constexpr std::uint32_t kDigits = 1U << kDigitBits;
  std::vector<Record>& records = draft.level.records;
  entries_.resize(records.size());
  spare_entries_.resize(records.size());
  std::array<std::uint32_t, kDigits> low{};
  std::array<std::uint32_t, kDigits> high{};
  for (std::uint32_t i = 0; i < records.size(); ++i) {
    const std::uint32_t stratum = stratum_of(draft.level, records[i], shape);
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

void Stratifier::stratify(Draft& draft, const StrataShape& shape, double up_density) {
  sort(draft, shape);
  std::vector<Stratum> strata;
  double whole_weight = 0;
  for (std::size_t i = 0; i < entries_.size();) {
    const std::uint32_t stratum = entries_[i].stratum;
    double weight = 0;
    for (; i < entries_.size() && entries_[i].stratum == stratum; ++i) weight += draft.weights[i];
    strata.push_back({i, stratum >> (2 * kBinBits + kNearnessBits), weight});
    whole_weight += weight;
  }
  share_out(strata, whole_weight,
            std::min(1.0, up_density * static_cast<double>(shape.median_reach)));

  std::size_t i = 0;
  for (const Stratum& stratum : strata) {
    const double boost = stratum.weight > 0 ? stratum.share * whole_weight / stratum.weight : 0;
    for (; i < stratum.end; ++i) {
      draft.level.records[i].boost = boost;
      spare_weights_[i] = boost * draft.weights[i];
    }
  }
  draft.level.plain.assign(draft.weights);
  draft.level.tilted.assign(spare_weights_);
}

}  // namespace eastsim::doubling
