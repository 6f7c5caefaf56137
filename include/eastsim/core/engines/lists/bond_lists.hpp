// The two lists for a rule that sums the contributions of its neighbours, and has no threshold.
//
// Each flip is attributed to the neighbour that allows it. An up-spin flips a neighbour up, and a
// pair of neighbouring up-spins flips one of its two spins down. A flicker then changes only two
// entries, however many neighbours a site has. A pair that has lost a spin stays in its list until
// it is next drawn.
#pragma once

#include "eastsim/core/engines/lists/workspace.hpp"

namespace eastsim::core {

template <uint32_t kDimension>
class BondLists {
 public:
  // These lists need no table in the workspace.
  static constexpr uint32_t kTableWords = 0;
  EASTSIM_INLINE static uint32_t mark_words(const Lattice& lattice) {
    return kPairsToSite * lattice.words();
  }
  EASTSIM_INLINE static size_t list_words(const Lattice& lattice) {
    return size_t{2 + kDimension} * lattice.sites / 2 + 1;
  }

  EASTSIM_INLINE static EntryRates rates_of(const Rule& rule) {
    return {static_cast<float>(rule.summed(kDimension, kDimension)),
            static_cast<float>(rule.summed(1, 1))};
  }

  EASTSIM_INLINE BondLists(const SpinJob& job, uint64_t* up, ListHeader* header)
      : header_(header),
        up_(up),
        places_(reinterpret_cast<uint32_t*>(listed() + mark_words(job.lattice))),
        up_spins_(places_ + job.sites()),
        pairs_(up_spins_ + job.sites()),
        sizes_(header->sizes),
        backwards_(static_cast<uint32_t>(job.rule.summed(0, 1) / job.rule.summed(1, 1) * 0x1p32)) {}

  [[nodiscard]] EASTSIM_INLINE ListSizes sizes() const { return sizes_; }

  /// Fills the empty lists from the spins.
  EASTSIM_INLINE void fill(const SpinJob& job) {
    EASTSIM_EXPECT(job.rule.is_additive() && job.lattice.axis_count() == kDimension);
    for_each_set(up_, job.words(), [&](uint32_t site) {
      list_up_spin(site);
      for (uint32_t axis = 0; axis < kDimension; ++axis)
        list_pair_if(bit_at(up_, header_->axes[axis].ahead(site)), site, axis);
    });
  }

  /// Tries to flip up a neighbour of a listed up-spin. The coin chooses the axis, and then the
  /// direction.
  EASTSIM_INLINE uint32_t try_rise(uint32_t place, uint32_t coin) {
    const uint64_t way = uint64_t{coin} * kDimension;
    return raise(
        header_->axes[way >> 32].step(up_spins_[place], static_cast<uint32_t>(way) >= backwards_));
  }

  EASTSIM_INLINE uint32_t try_fall(uint32_t place, uint32_t coin) {
    const uint32_t pair = pairs_[place];
    pairs_[place] = pairs_[--sizes_.falls];
    toggle_bit(listed(), pair);
    const uint32_t behind = pair / kPairsToSite;
    const uint32_t ahead = header_->axes[pair % kPairsToSite].ahead(behind);
    if ((bit_at(up_, behind) & bit_at(up_, ahead)) == 0) return kNoSite;
    return lower(blend(coin >= backwards_, ahead, behind));
  }

  /// The number of sites among which a soft flip down is attempted. They include every up-spin.
  EASTSIM_INLINE static uint32_t soft_candidates(uint32_t /*sites*/, uint32_t most_rises) {
    return most_rises;
  }
  EASTSIM_INLINE uint32_t lower_softly(uint32_t candidate) {
    return candidate < sizes_.rises ? lower(up_spins_[candidate]) : kNoSite;
  }

  /// Flips a site up if it is down.
  EASTSIM_INLINE uint32_t raise(uint32_t site) {
    if (bit_at(up_, site) != 0) return kNoSite;
    toggle_bit(up_, site);
    list_up_spin(site);
    for (uint32_t axis = 0; axis < kDimension; ++axis) {
      const uint32_t behind = header_->axes[axis].behind(site);
      list_pair_if(bit_at(up_, header_->axes[axis].ahead(site)), site, axis);
      list_pair_if(bit_at(up_, behind), behind, axis);
    }
    return site;
  }

 private:
  /// The index of a pair is kPairsToSite times its first site, plus its axis.
  static constexpr uint32_t kPairsToSite = kDimension == 3 ? 4 : kDimension;

  /// A bit for each pair, which is set while the pair is in the list.
  [[nodiscard]] EASTSIM_INLINE uint64_t* listed() const {
    return reinterpret_cast<uint64_t*>(header_ + 1);
  }

  EASTSIM_INLINE uint32_t lower(uint32_t site) {
    toggle_bit(up_, site);
    const uint32_t place = places_[site];
    const uint32_t last = up_spins_[--sizes_.rises];
    up_spins_[place] = last;
    places_[last] = place;
    return site;
  }

  EASTSIM_INLINE void list_up_spin(uint32_t site) {
    places_[site] = sizes_.rises;
    up_spins_[sizes_.rises++] = site;
  }

  /// Adds a pair to the list if `wanted` is 1 and not if it is 0, without a branch.
  EASTSIM_INLINE void list_pair_if(uint32_t wanted, uint32_t behind, uint32_t axis) {
    const uint32_t pair = behind * kPairsToSite + axis;
    const uint32_t is_missing = wanted & ~bit_at(listed(), pair);
    listed()[pair / 64] |= uint64_t{is_missing} << (pair % 64);
    pairs_[sizes_.falls] = pair;
    sizes_.falls += is_missing;
  }

  ListHeader* header_;
  uint64_t* up_;
  uint32_t* places_;    ///< The position of each up-spin in its list.
  uint32_t* up_spins_;  ///< The list from which flips up are drawn.
  uint32_t* pairs_;     ///< The list from which flips down are drawn.
  ListSizes sizes_;
  /// The share of flips that are allowed by a neighbour ahead, in units of 2^-32.
  uint32_t backwards_;
};

}  // namespace eastsim::core
