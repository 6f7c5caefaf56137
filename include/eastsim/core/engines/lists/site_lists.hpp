// The two lists for any rule of the East and FA family: the down-spins and the up-spins that their
// neighbours allow to flip.
//
// Each listed site is tried at the rule's greatest rate, and thinned to its own rate. A site that
// may no longer flip stays in its list until it is next drawn, so a flip down never has to search a
// list.
#pragma once

#include "eastsim/core/engines/lists/workspace.hpp"

namespace eastsim::core {

template <uint32_t kDimension>
class SiteLists {
  // Each site has a byte, its cell. This holds the number of up neighbours behind and ahead, the
  // spin, and whether the site is in each list.
  static constexpr uint32_t kOneBehind = 1, kOneAhead = 4, kCounts = 15;
  static constexpr uint32_t kInRises = 16, kUp = 32, kInFalls = 64, kCells = 128;

  /// The rule as a table, indexed by a site's cell.
  struct Table {
    /// What to add to `ends_` if the site is missing from a list.
    std::array<uint64_t, kCells> growth;
    std::array<std::uint8_t, kCells> listed;  ///< The cell once the site has been listed.
    /// The largest coin that lets an attempt succeed.
    std::array<uint32_t, kCounts + 1> greatest_coins;
    uint64_t allowed;  ///< One bit for each spin and count of neighbours, set if it may flip.
  };

 public:
  // The size of the table, in 64-bit words.
  static constexpr uint32_t kTableWords = sizeof(Table) / 8;
  EASTSIM_INLINE static uint32_t mark_words(const Lattice& lattice) { return 8 * lattice.words(); }
  EASTSIM_INLINE static size_t list_words(const Lattice& lattice) {
    return size_t{lattice.sites} + 1;
  }

  EASTSIM_INLINE static EntryRates rates_of(const Rule& rule) {
    const auto greatest = static_cast<float>(rule.from_neighbours(kDimension, kDimension));
    return {greatest, greatest};
  }

  EASTSIM_INLINE SiteLists(const SpinJob& job, uint64_t* up, ListHeader* header)
      : header_(header),
        up_(up),
        entries_(reinterpret_cast<uint32_t*>(&cell(0) + size_t{64} * job.words())),
        first_fall_(job.sites() + 1),
        ends_(header->sizes.rises | uint64_t{first_fall_ + header->sizes.falls} << 32) {}

  [[nodiscard]] EASTSIM_INLINE ListSizes sizes() const {
    return {end_for(0), end_for(kUp) - first_fall_};
  }

  /// Fills the empty lists from the spins.
  EASTSIM_INLINE void fill(const SpinJob& job) {
    EASTSIM_EXPECT(job.lattice.axis_count() == kDimension);
    tabulate(job.rule);
    for_each_set(up_, job.words(), [&](uint32_t site) { cell(site) = kUp; });
    for_each_set(up_, job.words(), [&](uint32_t site) { count_in_neighbours(site); });
  }

  EASTSIM_INLINE uint32_t try_rise(uint32_t place, uint32_t coin) {
    return attempt<0, kInRises>(entries_[place], coin);
  }
  EASTSIM_INLINE uint32_t try_fall(uint32_t place, uint32_t coin) {
    return attempt<kUp, kInFalls>(entries_[first_fall_ + place], coin);
  }

  /// The number of sites among which a soft flip down is attempted. No list holds every up-spin, so
  /// it is all the sites.
  EASTSIM_INLINE static uint32_t soft_candidates(uint32_t sites, uint32_t /*most_rises*/) {
    return sites;
  }
  EASTSIM_INLINE uint32_t lower_softly(uint32_t site) {
    return (cell(site) & kUp) != 0 ? flip<kUp>(site, cell(site)) : kNoSite;
  }

  /// Flips a site up if it is down.
  EASTSIM_INLINE uint32_t raise(uint32_t site) {
    return (cell(site) & kUp) == 0 ? flip<0>(site, cell(site)) : kNoSite;
  }

 private:
  [[nodiscard]] EASTSIM_INLINE Table& table() const {
    return *reinterpret_cast<Table*>(header_ + 1);
  }
  [[nodiscard]] EASTSIM_INLINE std::uint8_t& cell(uint32_t site) const {
    return reinterpret_cast<std::uint8_t*>(&table() + 1)[site];
  }

  /// The end of the list for a spin, which is 0 or kUp.
  [[nodiscard]] EASTSIM_INLINE uint32_t end_for(uint32_t spin) const {
    return static_cast<uint32_t>(ends_ >> spin);
  }

  EASTSIM_INLINE void tabulate(const Rule& rule) {
    table().allowed = 0;
    EASTSIM_NO_UNROLL
    for (uint32_t state = 0; state < kCells; ++state) {
      const uint32_t behind = state % kOneAhead;
      const uint32_t ahead = (state & kCounts) / kOneAhead;
      const bool is_allowed = rule.allows(behind, ahead);
      const uint32_t missing = is_allowed ? ((state & kUp) != 0 ? kInFalls : kInRises) & ~state : 0;
      table().listed[state] = static_cast<std::uint8_t>(state | missing);
      table().growth[state] = uint64_t{missing != 0 ? 1U : 0U} << (state & kUp);
      table().allowed |= uint64_t{is_allowed ? 1U : 0U} << (state % 64);
      const double share =
          rule.from_neighbours(behind, ahead) / rule.from_neighbours(kDimension, kDimension);
      table().greatest_coins[state & kCounts] =
          share > 0 && share < 1 ? static_cast<uint32_t>(share * 0x1p32 - 0.5) : ~0U;
    }
  }

  /// Tries to flip a listed site. The site leaves its list if it flips or may no longer flip, and
  /// stays if thinning rejects the attempt.
  template <uint32_t kSpin, uint32_t kMark>
  EASTSIM_INLINE uint32_t attempt(uint32_t& entry, uint32_t coin) {
    constexpr uint64_t kWithSpin = uint64_t{~0U} << kSpin;
    const uint64_t flipping = table().allowed & kWithSpin;
    const uint32_t site = entry;
    const uint32_t state = cell(site);
    if (coin > table().greatest_coins[state & kCounts]) return kNoSite;
    ends_ -= uint64_t{1} << kSpin;
    entry = entries_[end_for(kSpin)];
    if ((flipping >> (state % 64) & 1) != 0) return flip<kSpin>(site, state - kMark);
    cell(site) = static_cast<std::uint8_t>(state - kMark);
    return kNoSite;
  }

  template <uint32_t kSpin>
  EASTSIM_INLINE uint32_t flip(uint32_t site, uint32_t state) {
    toggle_bit(up_, site);
    update(site, state ^ kUp, kSpin ^ kUp);
    kSpin == 0 ? count_in_neighbours(site) : discount_in_neighbours(site);
    return site;
  }

  /// Stores a site's cell. If the site may now flip and is not listed, it is added to its list,
  /// without a branch.
  EASTSIM_INLINE void update(uint32_t site, uint32_t state, uint32_t spin) {
    cell(site) = table().listed[state];
    entries_[end_for(spin)] = site;
    ends_ += table().growth[state];
  }

  EASTSIM_INLINE void count_in_neighbours(uint32_t site) {
    const auto add = [&](uint32_t other, uint32_t one) {
      const uint32_t state = cell(other) + one;
      update(other, state, state & kUp);
    };
    for (uint32_t axis = 0; axis < kDimension; ++axis) {
      const uint32_t ahead = header_->axes[axis].ahead(site);
      const uint32_t behind = header_->axes[axis].behind(site);
      add(ahead, kOneBehind);
      add(behind, kOneAhead);
    }
  }

  EASTSIM_INLINE void discount_in_neighbours(uint32_t site) {
    for (uint32_t axis = 0; axis < kDimension; ++axis) {
      const uint32_t ahead = header_->axes[axis].ahead(site);
      const uint32_t behind = header_->axes[axis].behind(site);
      cell(ahead) -= kOneBehind;
      cell(behind) -= kOneAhead;
    }
  }

  ListHeader* header_;
  uint64_t* up_;
  uint32_t* entries_;  ///< The list for flips up, and then the list for flips down.
  /// Where the second list starts. Each has room for every site and one more.
  uint32_t first_fall_;
  /// The end of the first list in the low half, and of the second in the high half.
  uint64_t ends_;
};

}  // namespace eastsim::core
