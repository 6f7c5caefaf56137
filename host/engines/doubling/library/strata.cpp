#include "engines/doubling/library/strata.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace eastsim::doubling {
namespace {

/// The most that the strata with 0, 1, 2 and more up-spins get of the tilted draws, in proportion.
constexpr std::array<double, core::doubling::Strata::kMostSpins + 1> kMostShares{3, 3, 1.5, 0.3};
/// The records that open the next octave are spread over about this many strata.
constexpr double kStrataInOctave = 32;

/// This part of the share of the strata with one up-spin goes by weight. Otherwise the few common
/// ones would get no more records than each of the many rare ones.
constexpr double kShareByWeight = 0.1;

struct Stratum {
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

StrataShares shares_of(std::span<const StratumSums> sums, std::int64_t median_reach,
                       double up_density) {
  StrataShares result{{}, 0, 0};
  std::vector<Stratum> strata;
  strata.reserve(sums.size());
  for (const auto& [stratum, weight, short_of_yardstick] : sums) {
    strata.push_back({core::doubling::Strata::spins_in(stratum), weight.value()});
    result.whole_weight += weight.value();
    result.short_of_yardstick += weight.largest() * core::doubling::from_fixed(short_of_yardstick);
  }
  result.short_of_yardstick /= result.whole_weight;

  share_out(strata, result.whole_weight,
            std::min(1.0, up_density * static_cast<double>(median_reach)));
  result.boosts.reserve(strata.size());
  for (const auto& [spins, weight, share] : strata)
    result.boosts.push_back(weight > 0 ? share * result.whole_weight / weight : 0);
  return result;
}

}  // namespace eastsim::doubling
