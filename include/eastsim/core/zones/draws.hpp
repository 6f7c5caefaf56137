// The random input of one zone after another. Each lane has a generator, and draws for its own.
#pragma once

#include <array>

#include "eastsim/core/base/replica.hpp"
#include "eastsim/core/zones/tables.hpp"

namespace eastsim::core {

struct ZoneDraw {
  uint64_t row;      ///< picks the row of its exit time
  double spread;     ///< that time, over the row's
  uint64_t outcome;  ///< picks its exit, or its calm if it is cut short
};

template <class Group>
class ZoneDraws {
 public:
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

 private:
  using WideRow = std::array<uint64_t, kFanOut / Group::kWidth>;

  EASTSIM_INLINE void refill() {
    for (uint32_t i = 0; i < kFanOut / Group::kWidth; ++i) {
      Xoshiro<uint32_t> random{state_[0][i], state_[1][i], state_[2][i], state_[3][i]};
      const uint32_t fine = random.next();
      const uint32_t first = random.next();
      const uint32_t second = random.next();
      const uint32_t low = random.next();
      row_[i] = (uint64_t{random.next()} << 32) | fine;
      outcome_[i] = (uint64_t{random.next()} << 32) | low;
      spread_[i] = same_bits<uint64_t>(spread_in_row(first, second, fine));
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
