// The histogram of the lengths of domains.
#pragma once

#include "eastsim/core/observables/observable.hpp"

namespace eastsim::core {

/// The distance from the up-spin at `site` to the next one. If that is more than `limit`, it
/// returns some value above `limit`.
EASTSIM_INLINE uint32_t domain_length(const uint64_t* up, uint32_t sites, uint32_t site,
                                      uint32_t limit) {
  uint32_t length = 1;
  for (; length <= limit; length += 64) {
    const uint64_t ahead = read_sites(up, sites, wrapped(site + length, sites), 64);
    if (ahead != 0) return length + lowest_bit(ahead);
  }
  return length;
}

struct DomainLengths : Observable {
  static constexpr Role kRole = Role::summed;

  uint32_t longest;

  [[nodiscard]] EASTSIM_INLINE size_t at(uint32_t sample, uint32_t length) const {
    return tallies + sample * longest + length - 1;
  }

  template <class Visit>
  void fields(const Lattice&, uint32_t samples, Visit visit) const {
    visit({"lengths", "sample,length"}, samples, longest);
  }

  template <class Group>
  EASTSIM_INLINE void measure(const Sample& sample) const {
    const uint32_t limit = longest;
    if (limit == 0) return;
    const uint64_t* up = sample.plane(Plane::up);
    int64_t* lengths = sample.replica.tallies + at(sample.index, 1);
    for (uint32_t w = Group::lane(); w < sample.lattice.words(); w += Group::kWidth) {
      for (uint64_t rest = up[w]; rest != 0;) {
        const uint32_t bit = lowest_bit(rest);
        rest &= rest - 1;
        const uint32_t length = rest != 0
                                    ? lowest_bit(rest) - bit
                                    : domain_length(up, sample.lattice.sites, 64 * w + bit, limit);
        if (length <= limit) Group::add(lengths + length - 1, 1);
      }
    }
  }
};

}  // namespace eastsim::core
