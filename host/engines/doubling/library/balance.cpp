#include "engines/doubling/library/balance.hpp"

#include <algorithm>
#include <cmath>

namespace eastsim::doubling {
namespace {

using core::doubling::FineBins;

/// Without a limit, one record in a far bin could get a factor of 1e4 and ruin the library.
constexpr double kLargestFactor = 2;
/// A bin with this many records gets the square root of its correction.
constexpr double kRecordsForHalf = 4;

struct SiteBin {
  double fronts = 0;   ///< The weight of the records whose reach is in this bin.
  double passed = 0;   ///< The weighted number of its sites that have had a legal ring.
  double spins = 0;    ///< The weighted number of its up-spins.
  double squares = 0;  ///< The sum of the squares of those weights.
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

std::vector<SiteBin> bins_from(std::span<const SiteBinSums> sums) {
  std::vector<SiteBin> bins(sums.size());
  double beyond = 0;
  for (auto bin = static_cast<std::uint32_t>(sums.size()); bin-- != 0;) {
    const auto& [fronts, passed, spins, squares] = sums[bin];
    const double part = beyond + fronts.largest() * core::doubling::from_fixed(passed);
    bins[bin] = {fronts.value(), bin == 0 ? 0 : part * FineBins::width(bin), spins.value(),
                 spins.largest() * spins.largest() * core::doubling::from_fixed(squares)};
    beyond += fronts.value();
  }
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

Balance balance_of(std::span<const SiteBinSums> sums, double up_density) {
  std::vector<SiteBin> bins = bins_from(sums);
  Balance result{.median_reach = median_reach(bins), .factors = std::vector(bins.size(), 1.0)};

  const std::uint32_t lowest =
      FineBins::of(core::doubling::least_lasting_site(result.median_reach)) - 1;
  for (std::uint32_t bin = 0; bin < lowest; ++bin) {
    bins[lowest].passed += bins[bin].passed;
    bins[lowest].spins += bins[bin].spins;
    bins[lowest].squares += bins[bin].squares;
  }
  double all_expected = 0;
  for (std::uint32_t index = lowest; index < bins.size(); ++index) {
    const SiteBin& bin = bins[index];
    const double expected = up_density * bin.passed;
    all_expected += expected;
    result.mean += bin.spins;
    if (!(bin.squares > 0)) continue;
    const double records = bin.spins * bin.spins / bin.squares;
    const double ratio = std::clamp(expected / bin.spins, 1 / kLargestFactor, kLargestFactor);
    result.factors[index] = fractional_power(ratio, records / (records + kRecordsForHalf));
    result.variance += expected * (ratio - 1) * (ratio - 1);
  }
  result.mean /= all_expected;
  result.variance /= all_expected;
  std::fill_n(result.factors.begin(), lowest, result.factors[lowest]);
  return result;
}

}  // namespace eastsim::doubling
