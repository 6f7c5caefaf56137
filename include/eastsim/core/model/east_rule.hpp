// The East rule with exact folding of flickers. Every engine and back end calls this file.
//
// A site is up, down or folded. A folded site stands between an up-spin and a down-spin, and is
// up with probability p, not yet looked at. `Sites` is any set of sites with the bitwise
// operators, right_of() and left_of().
#pragma once

#include <concepts>

#include "eastsim/core/base/portability.hpp"

namespace eastsim::core {

template <std::unsigned_integral Word>
EASTSIM_INLINE constexpr Word right_of(Word sites) {
  return sites << 1;
}

template <std::unsigned_integral Word>
EASTSIM_INLINE constexpr Word left_of(Word sites) {
  return sites >> 1;
}

template <class Sites>
struct Spins {
  Sites up;       ///< The sites that are plainly up, which leaves out the folded ones.
  Sites folded;   ///< The folded sites, each of which is up with probability p.
  Sites flipped;  ///< The sites that have flipped since the time origin.
};

/// One value for each class of event, such as the set of its sites or their number.
template <class T>
struct Classes {
  T folded;  ///< At rate eps p, the site and its right neighbour become up.
  T up;      ///< At rate eps, the site flips up.
  T down;    ///< At rate 1 / (1 - p), the site folds, or with probability 1 - p flips down.
};

/// `mobile` holds the sites whose left neighbour is plainly up.
template <class Sites>
EASTSIM_INLINE constexpr Classes<Sites> classify(const Sites& up, const Sites& folded,
                                                 const Sites& mobile) {
  return {folded, mobile & ~(up | folded), mobile & up};
}

/// Decides the folded sites among `sites`. Those in `heads` turn out up, and the others down.
template <class Sites>
EASTSIM_INLINE constexpr void reveal(Spins<Sites>& spins, const Sites& sites, const Sites& heads) {
  spins.up = spins.up | (spins.folded & sites & heads);
  spins.folded = spins.folded & ~sites;
}

/// Performs the event of `site`, which holds one member of a class, or none. `reveals_up` and
/// `stays_up` are independent coins of bias p. Each holds all sites for heads, and none for tails.
template <class Sites>
EASTSIM_INLINE constexpr void perform_event(Spins<Sites>& spins, const Sites& site,
                                            const Sites& foldable, const Sites& reveals_up,
                                            const Sites& stays_up) {
  const Sites falling = site & spins.up;
  const Sites pushed_up = right_of(site & spins.folded);
  reveal(spins, right_of(falling), reveals_up);

  // Folding hides flips, so a site that has never flipped may not fold: persistence stays exact.
  const Sites folding = falling & spins.flipped & foldable & ~left_of(spins.up);
  const Sites staying = falling & stays_up & ~folding;
  const Sites changing = (site & ~staying) | pushed_up;

  spins.up = spins.up ^ changing;
  spins.folded = (spins.folded & ~site) | folding;
  spins.flipped = spins.flipped | changing;
}

}  // namespace eastsim::core
