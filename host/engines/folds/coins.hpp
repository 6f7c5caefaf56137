// The random input of the fold engine, beyond what every event needs.
#pragma once

#include <cstdint>

#include "eastsim/core/base/random.hpp"
#include "eastsim/core/base/replica.hpp"
#include "eastsim/core/base/variates.hpp"

namespace eastsim::folds {

class Coins {
 public:
  /// rare() comes up with the probability `rare_chance`, which is below 1.
  Coins(core::Key key, const core::Progress& progress, double rare_chance)
      : rare_hazard_(core::hazard_of(rare_chance)) {
    const core::RandomBlock x =
        core::philox(key, counter_of(core::Stream::fold_coins, progress.replica, progress.step));
    random_ = {x.a, x.b, x.c, x.d};
    count_misses();
  }

  double uniform() {
    const std::uint32_t high = random_.next();
    return core::fine_uniform(high, random_.next());
  }
  bool with_chance(double chance) { return uniform() < chance; }
  double exponential() { return core::exponential(random_.next()); }

  /// Tosses the rare coin. Its misses are counted in advance, so a miss takes no random number.
  bool rare() {
    if (misses_-- != 0) return false;
    count_misses();
    return true;
  }

  /// If the next `count` tosses of the rare coin all miss, makes them and returns true. Otherwise
  /// it makes none.
  bool skip_misses(std::uint32_t count) {
    if (misses_ < count) return false;
    misses_ -= count;
    return true;
  }

 private:
  /// The number of misses before a hit is geometric, which is the whole part of an exponential.
  void count_misses() {
    misses_ = rare_hazard_ > 0 ? static_cast<std::uint64_t>(exponential() / rare_hazard_)
                               : ~std::uint64_t{0};
  }

  core::Xoshiro<std::uint32_t> random_{};
  double rare_hazard_;
  std::uint64_t misses_ = 0;
};

}  // namespace eastsim::folds
