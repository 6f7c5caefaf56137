// What the fold engine knows about one site.
#pragma once

#include <cstdint>

namespace eastsim::folds {

/// The lists from which events are drawn. A site is in at most one of them.
enum List : std::uint32_t {
  kIdleUp,       ///< Up-spins with no up-spin behind them.
  kFalling,      ///< Up-spins that flip down at the rate 1.
  kFallingFast,  ///< Up-spins that flip down faster, since several neighbours help them.
  kBetween,      ///< Hidden sites with an f of 1, and with one up-spin ahead.
  /// Other hidden sites with an up-spin ahead, and down-spins that may flip for the first time.
  kOtherDown,
  /// No event is drawn for these sites. A hidden one among them is reached from the up-spin behind.
  kNoList,
};

/// A site's spin, its mark of having flipped, and its counts of up neighbours. Only up-spins that
/// are not hidden count.
struct State {
  static constexpr std::uint32_t kOneBehind = 1, kOneAhead = 4, kUp = 16, kFlipped = 32;
  static constexpr std::uint32_t kBits = 6, kCount = 1U << kBits;

  std::uint32_t bits;

  [[nodiscard]] std::uint32_t behind() const { return bits % kOneAhead; }
  [[nodiscard]] std::uint32_t ahead() const { return bits % kUp / kOneAhead; }
  [[nodiscard]] bool is_up() const { return (bits & kUp) != 0; }
  [[nodiscard]] bool has_flipped() const { return (bits & kFlipped) != 0; }
  [[nodiscard]] bool is_hidden() const {
    return (bits & (kUp | kFlipped)) == kFlipped && behind() != 0;
  }

  /// The list of a site in this state, if its up neighbours give it this f.
  [[nodiscard]] List list(double mobility) const {
    if (is_up()) return mobility == 0 ? kIdleUp : mobility == 1 ? kFalling : kFallingFast;
    if (mobility == 0 || (has_flipped() && ahead() == 0)) return kNoList;
    return has_flipped() && ahead() == 1 && mobility == 1 ? kBetween : kOtherDown;
  }
};

struct Cell {
  /// The State is in the low bits. The others are a stamp, which is the number of the event at
  /// which the site's spin was last known.
  std::uint32_t word;
  std::uint32_t place;  ///< The site's position in its list, if it is in one.

  static constexpr std::uint32_t kStamps = 1U << (32 - State::kBits);

  [[nodiscard]] State state() const { return {word % State::kCount}; }
  [[nodiscard]] std::uint32_t stamp() const { return word >> State::kBits; }
};

}  // namespace eastsim::folds
