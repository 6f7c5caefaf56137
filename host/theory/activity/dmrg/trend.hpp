// The latest values of a converging sequence.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>

namespace eastsim::activity {

class Trend {
 public:
  void add(double value) {
    values_ = {value, values_[0], values_[1], values_[2]};
    ++count_;
  }
  [[nodiscard]] double last() const { return values_[0]; }

  /// The change over the last `steps` steps. It is infinite until there are enough values.
  [[nodiscard]] double rise(int steps) const {
    return count_ > steps ? values_[0] - values_[steps] : HUGE_VAL;
  }
  /// The change that is still to come if the changes go on shrinking as they do. It is at least the
  /// last change. It compares pairs of steps, since a sweep can gain much more in one direction
  /// than in the other.
  [[nodiscard]] double remainder() const {
    if (count_ < 4) return HUGE_VAL;
    const double late = std::abs(values_[0] - values_[2]);
    const double early = std::abs(values_[1] - values_[3]);
    const double ratio = late < kSlowest * early ? late / early : kSlowest;
    return std::max(std::abs(rise(1)), late * ratio * ratio / (1 - ratio * ratio));
  }
  [[nodiscard]] bool is_within(double share) const {
    return remainder() <= share * std::abs(last());
  }

 private:
  /// Changes that shrink more slowly than this are taken for noise, or for a steady drift.
  static constexpr double kSlowest = 0.98;

  std::array<double, 4> values_{};  ///< The newest value comes first.
  int count_ = 0;
};

}  // namespace eastsim::activity
