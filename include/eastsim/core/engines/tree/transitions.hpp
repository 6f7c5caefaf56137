// What an event does to its site, its right neighbour and the counts of the classes. The compiler
// applies the East rule to every neighbourhood, so that the tree engine has only to look up the
// result.
#pragma once

#include <array>
#include <bit>

#include "eastsim/core/model/east_rule.hpp"

namespace eastsim::core {

/// The bits of an event's coins.
enum Coin : uint32_t { kRevealsUp = 1, kStaysUp = 2, kMayFold = 4, kAllCoins = 7 };

struct alignas(8) Transition {
  // Bit 0 is the site, and bit 1 its right neighbour.
  std::uint8_t up_change, folded_change;
  std::uint8_t flips;  ///< The sites that are now known to have flipped.
  Classes<std::int8_t> count_change;
};

/// The index of a neighbourhood in the table. Bit 0 of `spins` is the site, which is mobile. Three
/// sites matter: the event changes the first two, and the second facilitates the third. The third
/// can be folded only if the second stays as it is.
EASTSIM_INLINE uint32_t neighbourhood(const Spins<uint32_t>& spins, uint32_t coins) {
  return (coins & kAllCoins) | (spins.up & 7) << 3 | (spins.folded & 3) << 6 |
         (spins.flipped & 1) << 8;
}

constexpr std::array<Transition, 512> all_transitions() {
  const auto counts_of = [](const Spins<uint32_t>& spins) {
    const Classes<uint32_t> sites = classify(spins.up, spins.folded, right_of(spins.up) | 1);
    return Classes<int>{std::popcount(sites.folded), std::popcount(sites.up),
                        std::popcount(sites.down)};
  };
  std::array<Transition, 512> table{};
  for (uint32_t i = 0; i < table.size(); ++i) {
    const auto side = [i](Coin coin) { return (i & coin) != 0 ? ~0U : 0U; };
    const Spins<uint32_t> before{i >> 3 & 7, i >> 6 & 3, i >> 8};
    Spins<uint32_t> after = before;
    perform_event(after, 1U, side(kMayFold), side(kRevealsUp), side(kStaysUp));
    const Classes<int> from = counts_of(before);
    const Classes<int> to = counts_of(after);
    table[i] = {
        static_cast<std::uint8_t>(before.up ^ after.up),
        static_cast<std::uint8_t>(before.folded ^ after.folded),
        static_cast<std::uint8_t>(after.flipped),
        {static_cast<std::int8_t>(to.folded - from.folded),
         static_cast<std::int8_t>(to.up - from.up), static_cast<std::int8_t>(to.down - from.down)}};
  }
  return table;
}

EASTSIM_INLINE const Transition& transition(const Spins<uint32_t>& spins, uint32_t coins) {
  static constexpr std::array<Transition, 512> kTable = all_transitions();
  return kTable[neighbourhood(spins, coins)];
}

}  // namespace eastsim::core
