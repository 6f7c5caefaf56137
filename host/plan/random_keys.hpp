// The key from which all random numbers of a point descend. What a key follows from must never
// change, or a seed would produce other numbers.
#pragma once

#include "plan/experiment.hpp"

namespace eastsim {

class RandomKeys {
 public:
  /// The settings must outlive it.
  RandomKeys(const Experiment& experiment, const Settings& settings, std::uint64_t seed);

  /// The key follows from the seed and the point's value. With --independent it also follows from
  /// the experiment, and from every flag that defines the system or its start.
  [[nodiscard]] core::Key of(const Point& point) const;

 private:
  const Settings& settings_;
  std::uint64_t seed_;
  std::string common_;                  ///< The flags that all points share, as one text.
  std::vector<std::string> per_point_;  ///< The names of the others.
};

}  // namespace eastsim
