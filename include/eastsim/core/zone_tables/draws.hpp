// The random input of one zone after another. Each lane of a warp has a generator, and draws for
// its own zones.
#pragma once

#include <array>

#include "eastsim/core/base/replica.hpp"
#include "eastsim/core/zone_tables/tables.hpp"

namespace eastsim::core {

struct ZoneDraw {
  uint64_t row;   ///< Picks the table row of the zone's exit time.
  double spread;  ///< The ratio of the exit time to the row's time.
  /// Picks the exit. For a zone that is cut short, it decides whether the zone is all down.
  uint64_t outcome;
};

/// It is aligned so that a GPU loads or stores it in one instruction.
struct alignas(16) DrawGenerator : Xoshiro<uint32_t> {};

EASTSIM_INLINE ZoneDraw draw_from(DrawGenerator& random) {
  const uint32_t fine = random.next();
  const uint32_t first = random.next();
  const uint32_t second = random.next();
  const uint32_t low = random.next();
  const uint64_t row = (uint64_t{random.next()} << 32) | fine;
  return {row, spread_in_row(first, second, fine), (uint64_t{random.next()} << 32) | low};
}

/// Draws come from kFanOut generators in turn.
template <class Group>
class ZoneDraws {
 public:
  using Seed = Key;

  EASTSIM_INLINE ZoneDraws(Key key, Counter first) : state_(Group::philox_rows(key, first)) {}

  [[nodiscard]] EASTSIM_INLINE uint64_t used() const { return used_; }

  EASTSIM_INLINE ZoneDraw next() {
    const uint32_t slot = used_++ % kFanOut;
    if (slot == 0) [[unlikely]] {
      refill();
    }
    return {Group::fetch_wide(row_, slot), same_bits<double>(Group::fetch_wide(spread_, slot)),
            Group::fetch_wide(outcome_, slot)};
  }

  /// Restarts the draws, and skips the first `used` of them.
  EASTSIM_INLINE void go_to(uint32_t used) {
    EASTSIM_NO_UNROLL
    for (uint32_t round = 0; round < used / kFanOut; ++round)
      for_each_generator([](uint32_t, DrawGenerator& random) { draw_from(random); });
    if (used % kFanOut != 0) refill();
    used_ = used;
  }

  /// Saves the generators, which between two rounds of draws are the whole state.
  EASTSIM_INLINE void keep(DrawGenerator* all) {
    for_each_generator(
        [all](uint32_t i, DrawGenerator& random) { all[i + Group::lane()] = random; });
  }
  EASTSIM_INLINE void restore(const DrawGenerator* all, uint64_t used) {
    for_each_generator(
        [all](uint32_t i, DrawGenerator& random) { random = all[i + Group::lane()]; });
    used_ = used;
  }

 private:
  using WideRow = std::array<uint64_t, kFanOut / Group::kWidth>;

  EASTSIM_INLINE void refill() {
    for_each_generator([this](uint32_t i, DrawGenerator& random) {
      const ZoneDraw draw = draw_from(random);
      row_[i] = draw.row;
      outcome_[i] = draw.outcome;
      spread_[i] = same_bits<uint64_t>(draw.spread);
    });
  }

  /// Visits the generators that belong to this member of the group.
  template <class Visit>
  EASTSIM_INLINE void for_each_generator(Visit visit) {
    for (uint32_t i = 0; i < kFanOut / Group::kWidth; ++i) {
      DrawGenerator random{{state_[0][i], state_[1][i], state_[2][i], state_[3][i]}};
      visit(i, random);
      state_[0][i] = random.a;
      state_[1][i] = random.b;
      state_[2][i] = random.c;
      state_[3][i] = random.d;
    }
  }

  std::array<typename Group::Row, 4> state_;
  WideRow row_{}, spread_{}, outcome_{};
  uint64_t used_ = 0;
};

}  // namespace eastsim::core
