// The two lists for a graph on which each up neighbour adds 1 to f.
//
// A site stands at least f times in the list for its spin, so that a hub does not slow down the
// rest of the graph. If it stands there n times, an attempt succeeds with the chance f / n. Every
// attempt removes its entry, and one that fails can only have been a surplus entry.
#pragma once

#include "eastsim/core/engines/lists/workspace.hpp"
#include "eastsim/core/model/dependents.hpp"

namespace eastsim::core {

class RepeatingLists {
  struct Cell {
    std::uint16_t spin, up_neighbours;
    std::array<std::uint16_t, 2> entries;  ///< How often the site stands in the list for each spin.
  };

 public:
  // These lists need no table in the workspace.
  static constexpr uint32_t kTableWords = 0;
  EASTSIM_INLINE static uint32_t mark_words(const Lattice& graph) { return graph.sites; }
  EASTSIM_INLINE static size_t list_words(const Lattice& graph) { return graph.degree_sum; }
  EASTSIM_INLINE static EntryRates rates_of(const Rule& /*rule*/) { return {1, 1}; }

  EASTSIM_INLINE RepeatingLists(const SpinJob& job, uint64_t* up, ListHeader* header)
      : neighbours_(job.lattice, header->neighbours),
        up_(up),
        cells_(reinterpret_cast<Cell*>(header + 1)),
        rises_(reinterpret_cast<uint32_t*>(cells_ + job.sites())),
        falls_(rises_ + job.lattice.degree_sum),
        sizes_(header->sizes),
        fewest_(job.rule.fewest_contributors()) {}

  [[nodiscard]] EASTSIM_INLINE ListSizes sizes() const { return sizes_; }

  /// Fills the empty lists from the spins.
  EASTSIM_INLINE void fill(const SpinJob& job) {
    for_each_set(up_, job.words(), [&](uint32_t site) { cells_[site].spin = 1; });
    for_each_set(up_, job.words(), [&](uint32_t site) { count_in_neighbours(site); });
  }

  EASTSIM_INLINE uint32_t try_rise(uint32_t place, uint32_t coin) {
    const uint32_t site = rises_[place];
    rises_[place] = rises_[--sizes_.rises];
    return succeeds(site, 0, coin) ? raise(site) : kNoSite;
  }
  EASTSIM_INLINE uint32_t try_fall(uint32_t place, uint32_t coin) {
    const uint32_t site = falls_[place];
    falls_[place] = falls_[--sizes_.falls];
    return succeeds(site, 1, coin) ? lower_softly(site) : kNoSite;
  }

  /// A soft flip down is attempted among all the sites.
  EASTSIM_INLINE static uint32_t soft_candidates(uint32_t sites, uint32_t /*most_rises*/) {
    return sites;
  }
  /// Flips a site down if it is up.
  EASTSIM_INLINE uint32_t lower_softly(uint32_t site) {
    if (cells_[site].spin == 0) return kNoSite;
    flip(site);
    neighbours_.for_each(site, [&](uint32_t other, uint32_t) { --cells_[other].up_neighbours; });
    return site;
  }
  /// Flips a site up if it is down.
  EASTSIM_INLINE uint32_t raise(uint32_t site) {
    if (cells_[site].spin != 0) return kNoSite;
    flip(site);
    count_in_neighbours(site);
    return site;
  }

 private:
  [[nodiscard]] EASTSIM_INLINE uint32_t mobility_of(const Cell& cell) const {
    return cell.up_neighbours >= fewest_ ? cell.up_neighbours : 0;
  }

  /// Counts off an entry that has been drawn from the list for `spin`, and tosses its coin.
  EASTSIM_INLINE bool succeeds(uint32_t site, uint32_t spin, uint32_t coin) {
    Cell& cell = cells_[site];
    const uint64_t entries = cell.entries[spin]--;
    return (coin * entries >> 32) < mobility_of(cell);
  }

  EASTSIM_INLINE void flip(uint32_t site) {
    toggle_bit(up_, site);
    cells_[site].spin ^= 1U;
    add_missing_entries(site);
  }

  EASTSIM_INLINE void count_in_neighbours(uint32_t site) {
    neighbours_.for_each(site, [&](uint32_t other, uint32_t) {
      ++cells_[other].up_neighbours;
      add_missing_entries(other);
    });
  }

  EASTSIM_INLINE void add_missing_entries(uint32_t site) {
    Cell& cell = cells_[site];
    const uint32_t spin = cell.spin;
    const uint32_t wanted = mobility_of(cell);
    EASTSIM_NO_UNROLL
    for (; cell.entries[spin] < wanted; ++cell.entries[spin]) {
      if (spin != 0) {
        falls_[sizes_.falls++] = site;
      } else {
        rises_[sizes_.rises++] = site;
      }
    }
  }

  GraphNeighbours neighbours_;
  uint64_t* up_;
  Cell* cells_;
  uint32_t *rises_, *falls_;  ///< Each list has room for the degree of every site.
  ListSizes sizes_;
  uint32_t fewest_;  ///< The threshold.
};

}  // namespace eastsim::core
