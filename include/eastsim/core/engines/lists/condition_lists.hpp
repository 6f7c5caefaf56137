// The two lists for a rule whose f is either 0 or 1, besides the softness: the down-spins and the
// up-spins that may flip. A site that may no longer flip stays in its list until it is next drawn.
//
// Each site keeps a key, which is all that the rule needs to know about its neighbours. A class of
// `Keys` says which keys a flip changes, and which keys allow a flip.
#pragma once

#include "eastsim/core/engines/lists/workspace.hpp"
#include "eastsim/core/model/dependents.hpp"

namespace eastsim::core {

/// The keys of a Condition on a torus, which are its patterns.
class PatternKeys {
  struct Table {
    TorusDependents dependents;
    std::array<std::uint8_t, 1U << kMostOffsets> holds;  ///< The truth table, as bytes.
  };

 public:
  static constexpr uint32_t kTableWords = sizeof(Table) / 8;

  EASTSIM_INLINE PatternKeys(const SpinJob& job, ListHeader* header)
      : table_(*reinterpret_cast<Table*>(header + 1)), is_monotone_(job.rule.is_monotone()) {}

  EASTSIM_INLINE void prepare(const SpinJob& job) {
    const Condition& condition = job.rule.condition;
    table_.dependents.prepare(job.lattice, condition);
    EASTSIM_NO_UNROLL
    for (uint32_t pattern = 0; pattern < condition.patterns(); ++pattern)
      table_.holds[pattern] = condition.holds(pattern) ? 1 : 0;
  }

  /// Returns 1 if a site with this key may flip, and otherwise 0.
  [[nodiscard]] EASTSIM_INLINE uint32_t allows(uint32_t key) const { return table_.holds[key]; }
  [[nodiscard]] EASTSIM_INLINE bool is_monotone() const { return is_monotone_; }
  [[nodiscard]] EASTSIM_INLINE TorusDependents& dependents() const { return table_.dependents; }

 private:
  Table& table_;
  bool is_monotone_;
};

/// The keys of a threshold on a graph, which count the up neighbours.
class CountKeys {
 public:
  static constexpr uint32_t kTableWords = 0;

  EASTSIM_INLINE CountKeys(const SpinJob& job, ListHeader* header)
      : neighbours_(job.lattice, header->neighbours), fewest_(job.rule.fewest_contributors()) {}

  EASTSIM_INLINE static void prepare(const SpinJob& /*job*/) {}
  [[nodiscard]] EASTSIM_INLINE uint32_t allows(uint32_t key) const {
    return key >= fewest_ ? 1 : 0;
  }
  EASTSIM_INLINE static bool is_monotone() { return true; }
  [[nodiscard]] EASTSIM_INLINE const GraphNeighbours& dependents() const { return neighbours_; }

 private:
  GraphNeighbours neighbours_;
  uint32_t fewest_;
};

template <class Keys>
class ConditionLists {
  // Each site has a cell of 16 bits. It holds the key, whether the site is in the list for its
  // present spin, whether a soft flip has left it in the other list, and the spin.
  static constexpr uint32_t kKeyBits = 13, kKey = (1U << kKeyBits) - 1;
  static constexpr uint32_t kListed = kKey + 1, kInOtherList = 2 * kListed, kUp = 4 * kListed;
  static_assert(kKey >= kGreatestDegree && kKeyBits >= kMostOffsets);

 public:
  static constexpr uint32_t kTableWords = Keys::kTableWords;
  EASTSIM_INLINE static uint32_t mark_words(const Lattice& lattice) { return 16 * lattice.words(); }
  EASTSIM_INLINE static size_t list_words(const Lattice& lattice) {
    return size_t{lattice.sites} + 1;
  }
  EASTSIM_INLINE static EntryRates rates_of(const Rule& /*rule*/) { return {1, 1}; }

  EASTSIM_INLINE ConditionLists(const SpinJob& job, uint64_t* up, ListHeader* header)
      : keys_(job, header),
        up_(up),
        cells_(reinterpret_cast<std::uint16_t*>(reinterpret_cast<uint64_t*>(header + 1) +
                                                kTableWords)),
        entries_(reinterpret_cast<uint32_t*>(cells_ + size_t{64} * job.words())),
        first_fall_(job.sites() + 1),
        ends_(header->sizes.rises | uint64_t{first_fall_ + header->sizes.falls} << 32) {}

  [[nodiscard]] EASTSIM_INLINE ListSizes sizes() const {
    return {end_for(0), end_for(kUp) - first_fall_};
  }

  /// Fills the empty lists from the spins.
  EASTSIM_INLINE void fill(const SpinJob& job) {
    keys_.prepare(job);
    for_each_set(up_, job.words(), [&](uint32_t site) { cells_[site] = kUp; });
    for_each_set(up_, job.words(), [&](uint32_t site) { add_to_keys(site); });
    if (keys_.allows(0) == 0) return;
    EASTSIM_NO_UNROLL
    for (uint32_t site = 0; site < job.sites(); ++site) update(site, cells_[site]);
  }

  EASTSIM_INLINE uint32_t try_rise(uint32_t place, uint32_t /*coin*/) {
    return attempt<0>(entries_[place]);
  }
  EASTSIM_INLINE uint32_t try_fall(uint32_t place, uint32_t /*coin*/) {
    return attempt<kUp>(entries_[first_fall_ + place]);
  }

  /// A soft flip down is attempted among all the sites.
  EASTSIM_INLINE static uint32_t soft_candidates(uint32_t sites, uint32_t /*most_rises*/) {
    return sites;
  }
  EASTSIM_INLINE uint32_t lower_softly(uint32_t site) { return flip_softly<kUp>(site); }
  /// Flips a site up if it is down.
  EASTSIM_INLINE uint32_t raise(uint32_t site) { return flip_softly<0>(site); }

 private:
  /// Where in `ends_` the end of the list for a cell's spin begins.
  EASTSIM_INLINE static uint32_t half_for(uint32_t cell) { return cell / kUp * 32; }
  [[nodiscard]] EASTSIM_INLINE uint32_t end_for(uint32_t cell) const {
    return static_cast<uint32_t>(ends_ >> half_for(cell));
  }

  /// Takes a site out of the list for kSpin, and flips it if it has that spin and may flip.
  template <uint32_t kSpin>
  EASTSIM_INLINE uint32_t attempt(uint32_t& entry) {
    const uint32_t site = entry;
    const uint32_t cell = cells_[site];
    ends_ -= uint64_t{1} << half_for(kSpin);
    entry = entries_[end_for(kSpin)];
    const bool has_spin = nearly_always((cell & kUp) == kSpin);
    if (has_spin && keys_.allows(cell & kKey) != 0) {
      // A flip does not change the site's own key, so the site may flip back.
      constexpr uint32_t kNewSpin = kSpin ^ kUp;
      cells_[site] = static_cast<std::uint16_t>((cell & kKey) | kListed | kNewSpin);
      list_if((cell & kInOtherList) == 0 ? 1 : 0, site, kNewSpin);
      return announce_flip<kSpin>(site);
    }
    cells_[site] = static_cast<std::uint16_t>(cell - (has_spin ? kListed : kInOtherList));
    return kNoSite;
  }

  template <uint32_t kSpin>
  EASTSIM_INLINE uint32_t flip_softly(uint32_t site) {
    const uint32_t cell = cells_[site];
    if ((cell & kUp) != kSpin) return kNoSite;
    update(site, (cell & kKey) | (cell & kListed) * 2 | (cell & kInOtherList) / 2 | (kSpin ^ kUp));
    return announce_flip<kSpin>(site);
  }

  /// Tells the bit plane and the dependents that a site no longer has the spin kSpin.
  template <uint32_t kSpin>
  EASTSIM_INLINE uint32_t announce_flip(uint32_t site) {
    toggle_bit(up_, site);
    kSpin == 0 ? add_to_keys(site) : take_from_keys(site);
    return site;
  }

  EASTSIM_INLINE void add_to_keys(uint32_t site) {
    keys_.dependents().for_each(
        site, [&](uint32_t other, uint32_t part) { update(other, cells_[other] + part); });
  }

  EASTSIM_INLINE void take_from_keys(uint32_t site) {
    if (keys_.is_monotone()) {
      keys_.dependents().for_each(site, [&](uint32_t other, uint32_t part) {
        cells_[other] = static_cast<std::uint16_t>(cells_[other] - part);
      });
    } else {
      keys_.dependents().for_each(
          site, [&](uint32_t other, uint32_t part) { update(other, cells_[other] - part); });
    }
  }

  /// Stores a site's cell, and lists the site if it may flip and is missing from its list.
  EASTSIM_INLINE void update(uint32_t site, uint32_t cell) {
    const uint32_t is_missing = keys_.allows(cell & kKey) & ~(cell / kListed);
    cells_[site] = static_cast<std::uint16_t>(cell | is_missing * kListed);
    list_if(is_missing, site, cell);
  }

  /// Adds a site to the list for its spin if `wanted` is 1 and not if it is 0, without a branch.
  EASTSIM_INLINE void list_if(uint32_t wanted, uint32_t site, uint32_t cell) {
    entries_[end_for(cell)] = site;
    ends_ += uint64_t{wanted} << half_for(cell);
  }

  Keys keys_;
  uint64_t* up_;
  std::uint16_t* cells_;
  uint32_t* entries_;  ///< The list for flips up, and then the list for flips down.
  /// Where the second list starts. Each has room for every site and one more.
  uint32_t first_fall_;
  /// The end of the first list in the low half, and of the second in the high half.
  uint64_t ends_;
};

}  // namespace eastsim::core
