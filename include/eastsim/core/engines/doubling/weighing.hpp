// What is done for each record of a new level, once all have been composed. The level is balanced,
// and then sorted into strata. Between these steps the host works on the sums, whose number does
// not follow that of the records. See docs/doubling.md.
#pragma once

#include "eastsim/core/engines/doubling/bins.hpp"
#include "eastsim/core/engines/doubling/record.hpp"
#include "eastsim/core/engines/doubling/sums.hpp"

namespace eastsim::core::doubling {

/// A new record, with its own up-spins and its weight.
struct WeightedRecord {
  const Record& record;
  const int64_t* spins;
  double weight;
};

/// The sums for one of the FineBins of sites.
struct SiteBinSums {
  WeightSum fronts;  ///< The records whose reach is in this bin.
  uint64_t passed;   ///< Their shares, each times the part of the bin that its front has passed.
  WeightSum spins;   ///< The records with an up-spin in this bin, once for each such spin.
  uint64_t squares;  ///< The squares of their shares.
};

/// The bins that a level needs, if this is its farthest front.
EASTSIM_INLINE uint32_t site_bins_up_to(float front) { return FineBins::of(reach_of(front)) + 1; }

template <class Updates>
EASTSIM_INLINE void admit_to_bins(const WeightedRecord& one, SiteBinSums* bins) {
  bins[FineBins::of(reach_of(one.record.front))].fronts.admit<Updates>(one.weight);
  EASTSIM_NO_UNROLL
  for (uint32_t i = 0; i < one.record.spins; ++i)
    bins[FineBins::of(one.spins[i])].spins.admit<Updates>(one.weight);
}

template <class Updates>
EASTSIM_INLINE void add_to_bins(const WeightedRecord& one, SiteBinSums* bins) {
  const int64_t reach = reach_of(one.record.front);
  const uint32_t last = FineBins::of(reach);
  const double part =
      static_cast<double>(reach + 1 - FineBins::start(last)) / FineBins::width(last);
  Updates::add(bins[last].passed, to_fixed(bins[last].fronts.add<Updates>(one.weight) * part));
  EASTSIM_NO_UNROLL
  for (uint32_t i = 0; i < one.record.spins; ++i) {
    SiteBinSums& bin = bins[FineBins::of(one.spins[i])];
    const double share = bin.spins.add<Updates>(one.weight);
    Updates::add(bin.squares, to_fixed(share * share));
  }
}

/// The weight, times the factor of the bin of each up-spin.
EASTSIM_INLINE double balanced_weight(const WeightedRecord& one, const double* factors) {
  double weight = one.weight;
  EASTSIM_NO_UNROLL
  for (uint32_t i = 0; i < one.record.spins; ++i) weight *= factors[FineBins::of(one.spins[i])];
  return weight;
}

/// Numbers the strata. A number has four parts: the count of up-spins, the bin of the last one, the
/// bin of the front, and nearness_to_octave_end() where that is wanted.
class Strata {
 public:
  static constexpr uint32_t kMostSpins = 3;  ///< Records with more up-spins count as having these.
  static constexpr uint32_t kBinBits = 8;    ///< The bins of one part cover eight octaves.
  static constexpr uint32_t kNearnessBits = 3;
  static constexpr uint32_t kBits = 2 + 2 * kBinBits + kNearnessBits;

  Strata() = default;
  EASTSIM_INLINE Strata(int64_t median_reach, bool splits_octave_ends)
      : first_front_(FineBins::of(median_reach)),
        first_coarse_front_(CoarseBins::of(median_reach)),
        first_place_(FineBins::of(least_lasting_site(median_reach))),
        splits_octave_ends_(splits_octave_ends) {}

  // A rare kind of record is lost if it shares a stratum with a common kind. So the front counts
  // even for a record with up-spins.
  [[nodiscard]] EASTSIM_INLINE uint32_t of(const WeightedRecord& one) const {
    const auto front = static_cast<int64_t>(one.record.front);
    const uint32_t spins = one.record.spins;
    if (spins == 0) {
      const uint32_t bin = bin_from<FineBins>(first_front_, front);
      return bin << kNearnessBits | nearness(bin, (front + 1) / 2);
    }
    const int64_t last = one.spins[spins - 1];
    const uint32_t place = bin_from<FineBins>(first_place_, last);
    const uint32_t bins = (smaller(spins, uint32_t{kMostSpins}) << kBinBits | place) << kBinBits |
                          bin_from<CoarseBins>(first_coarse_front_, front);
    return bins << kNearnessBits | nearness(place, last);
  }

  /// Ignores any bits of the number above the lowest kBits.
  EASTSIM_INLINE static uint32_t spins_in(uint64_t stratum) { return (stratum >> (kBits - 2)) % 4; }

 private:
  /// All distances below the bin `first` share the bin 0.
  template <class Bins>
  EASTSIM_INLINE static uint32_t bin_from(uint32_t first, int64_t distance) {
    return smaller((1U << kBinBits) - 1, larger(first, Bins::of(distance) + 1) - first);
  }

  [[nodiscard]] EASTSIM_INLINE uint32_t nearness(uint32_t bin, int64_t distance) const {
    return splits_octave_ends_ && bin != 0 ? nearness_to_octave_end(distance) : 0;
  }

  uint32_t first_front_ = 0, first_coarse_front_ = 0, first_place_ = 0;
  bool splits_octave_ends_ = false;
};

struct StratumSums {
  uint64_t stratum;
  WeightSum weight;
  uint64_t short_of_yardstick;  ///< The shares of the records that have not reached the yardstick.

  /// The second pass. The first is weight.admit().
  template <class Updates>
  EASTSIM_INLINE void add(const WeightedRecord& one, int64_t yardstick) {
    const double share = weight.add<Updates>(one.weight);
    if (one.record.front < rounded_front(2 * yardstick))
      Updates::add(short_of_yardstick, to_fixed(share));
  }
};

}  // namespace eastsim::core::doubling
