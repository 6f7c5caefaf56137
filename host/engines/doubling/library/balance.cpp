#include "engines/doubling/library/balance.hpp"

#include <algorithm>
#include <cmath>

#include "engines/doubling/library/bins.hpp"

namespace eastsim::doubling {
namespace {

/// Without a limit, one record in a far bin could get a factor of 1e4 and ruin the library.
constexpr double kLargestFactor = 2;
/// A bin with this many records gets the square root of its correction.
constexpr double kRecordsForHalf = 4;

struct SiteBin {
  double fronts = 0;   ///< The weight of the records whose reach is in this bin.
  double passed = 0;   ///< The weighted number of its sites that have had a legal ring.
  double spins = 0;    ///< The weighted number of its up-spins.
  double squares = 0;  ///< The sum of the squares of those weights.
  double factor = 1;
};

/// A power with an exponent in [0, 1). Square roots give the same bits on every processor.
double fractional_power(double base, double exponent) {
  double result = 1;
  for (int digit = 0; digit < 12; ++digit) {
    base = std::sqrt(base);
    exponent *= 2;
    if (exponent < 1) continue;
    exponent -= 1;
    result *= base;
  }
  return result;
}

std::vector<SiteBin> count_in_bins(const Draft& draft) {
  std::vector<SiteBin> bins(FineBins::kCount);
  std::uint32_t last = 0;
  for (std::size_t i = 0; i < draft.weights.size(); ++i) {
    const Record& record = draft.level.records[i];
    const double weight = draft.weights[i];
    const std::int64_t reach = core::doubling::reach_of(record.front);
    const std::uint32_t bin = FineBins::of(reach);
    last = std::max(last, bin);
    bins[bin].fronts += weight;
    bins[bin].passed += weight * static_cast<double>(reach + 1 - FineBins::start(bin));
    for (const std::int64_t site : draft.level.spins_of(record)) {
      bins[FineBins::of(site)].spins += weight;
      bins[FineBins::of(site)].squares += weight * weight;
    }
  }
  bins.resize(last + 1);
  double beyond = 0;
  for (std::uint32_t bin = last; bin != 0; --bin) {
    bins[bin].passed +=
        beyond * static_cast<double>(FineBins::start(bin + 1) - FineBins::start(bin));
    beyond += bins[bin].fronts;
  }
  bins[0].passed = 0;
  return bins;
}

std::int64_t median_reach(const std::vector<SiteBin>& bins) {
  double half = 0;
  for (const SiteBin& bin : bins) half += bin.fronts / 2;
  std::uint32_t bin = 0;
  while (bin + 1 < bins.size() && (half -= bins[bin].fronts) > 0) ++bin;
  return std::max<std::int64_t>(1, FineBins::start(bin));
}

}  // namespace

Balance balance(Draft& draft, double up_density) {
  std::vector<SiteBin> bins = count_in_bins(draft);
  Balance result{.median_reach = median_reach(bins), .mean = 0, .variance = 0};
  const std::uint32_t lowest = FineBins::of(least_lasting_site(result.median_reach)) - 1;
  for (std::uint32_t bin = 0; bin < lowest; ++bin) {
    bins[lowest].passed += bins[bin].passed;
    bins[lowest].spins += bins[bin].spins;
    bins[lowest].squares += bins[bin].squares;
  }
  double all_expected = 0;
  for (std::uint32_t index = lowest; index < bins.size(); ++index) {
    SiteBin& bin = bins[index];
    const double expected = up_density * bin.passed;
    all_expected += expected;
    result.mean += bin.spins;
    if (!(bin.squares > 0)) continue;
    const double records = bin.spins * bin.spins / bin.squares;
    const double ratio = std::clamp(expected / bin.spins, 1 / kLargestFactor, kLargestFactor);
    bin.factor = fractional_power(ratio, records / (records + kRecordsForHalf));
    result.variance += expected * (ratio - 1) * (ratio - 1);
  }
  result.mean /= all_expected;
  result.variance /= all_expected;
  for (std::size_t i = 0; i < draft.weights.size(); ++i) {
    for (const std::int64_t site : draft.level.spins_of(draft.level.records[i]))
      draft.weights[i] *= bins[std::max(lowest, FineBins::of(site))].factor;
  }
  return result;
}

}  // namespace eastsim::doubling
